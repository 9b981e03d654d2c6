"""The rule of truegauss-batch, on files that GIMP gets wrong: a result is right, or the user is
told; and only a right one replaces its input. Each test takes many files through one GIMP."""

import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import tifffile
from automation.session import program
from PIL import Image, PngImagePlugin
from support import exact, files, profiles
from support.batch import BATCH, PIXELS, BatchTest, blurred, levels, picture
from support.files import DELAYS, GRAY, OPACITY, exiftool, frames_of, sequence, tiff

FLOATS = (PIXELS / 20 - 2).astype("f4")
COLORS = [(0, 128, 0), (255, 0, 0), (0, 0, 255)]
FAX = GRAY.repeat(16, 0).repeat(16, 1) > 128
DESCRIBED = [("front", 300), ("back", 200), ("front", 150)]
TEXT = """
image = new_layer(np.ones((32, 48, 3))).get_image()
font = Gimp.fonts_get_list("DejaVu Sans")[0]
image.insert_layer(Gimp.TextLayer.new(image, "Hi", font, 20, Gimp.Unit.pixel()), None, 0)
save(image, "text.xcf")
save(image, "layers.psd")
"""


class FilesTest(BatchTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.session.need_modules("exr-load.so", "exr-save.so")

    def told(self, *words, status=0, **options):
        """What the command says of each file, by its name."""
        run = self.batch(*words, "--quiet", "--jobs", "1", status=status, **options)
        said = {}
        for line in run.stderr.splitlines():
            if match := re.match(r"truegauss-batch: (Skipped )?(\S+): (.*)", line):
                said[match[2]] = said.get(match[2], "") + (match[1] or "") + match[3] + " "
            else:
                self.assertRegex(line, r"\d+ files? of \d+ w")
        return said

    def assertTold(self, said, expected):
        self.assertEqual(sorted(said), sorted(expected), said)
        for name, pattern in expected.items():
            self.assertRegex(said[name], pattern, name)


def palette_pages(name, colors):
    return sequence(name, [Image.new("RGB", (16, 16), color).quantize() for color in colors])


def twelve_bit_tiff(name, pixels):
    return files.with_oiio(name, pixels.astype("u2") * 257, **{"oiio:BitsPerSample": 12})


def write_changed():
    """Files whose result differs in more than the filter. Returns what must be said of each."""
    Image.fromarray(PIXELS).convert("CMYK").save("cmyk.tif")
    Image.fromarray(PIXELS).convert("CMYK").save("cmyk.jpg")
    tiff("lab.tif", PIXELS, photometric="cielab")
    tiff("signed.tif", GRAY.astype("i2") * 8 - 1000)
    tiff("flat-signed.tif", np.full((9, 9), -5, "i2"))
    files.netpbm("twelve.pgm", GRAY.astype(int) * 16, 4095)
    files.netpbm("hundred.ppm", PIXELS // 3, 100)
    narrow = GRAY.astype(int) * 10 - 20000
    files.fits("narrow.fits", narrow, BZERO=32768, BSCALE=1, DATAMIN=0, DATAMAX=65535)
    files.with_oiio("owned.exr", FLOATS, owner="Harbor archive")
    sequence("stereo.jpg", [Image.fromarray(PIXELS)] * 2, format="mpo")
    sequence("thrice.webp", files.moving_square(COLORS[0]), duration=DELAYS, loop=3)
    tiff("two-depths.tif", GRAY, GRAY.astype("u2") * 257)
    # Only one pixel, away from the patches, shows that GIMP takes these colors as unweighted.
    edge = np.full((99, 99, 4), 1, "f4")
    edge[15, 15] = 0.5
    files.with_oiio("edge.exr", edge, DateTime="")
    low, high = int(GRAY.min()) * 8 - 1000, int(GRAY.max()) * 8 - 1000
    return {
        "cmyk.tif": "from CMYK to RGB",
        "cmyk.jpg": "from CMYK to RGB",
        "lab.tif": "from Lab to RGB",
        "signed.tif": f"from {low}…{high} to {low + 32768}…{high + 32768}",
        "flat-signed.tif": "from -5…-5 to 32763…32763",
        "twelve.pgm": "from 0…4095 to 0…65535",
        "hundred.ppm": "from 0…100 to 0…255",
        "narrow.fits": "rescaled",
        "two-depths.tif": "16-bit integer samples became 8-bit",
        "owned.exr": "metadata .*Owner",
        "edge.exr": "read different numbers",
        "stereo.jpg": "metadata .*MPImage",
        "thrice.webp": "plays went from 3 to ∞",
    }


def write_misread():
    """Files that GIMP cannot do. Returns why."""
    flat = [Image.new("RGB", (16, 16), color) for color in COLORS]
    sequence("gray-then-color.tif", [flat[0].convert("L"), flat[1]])
    tiff("gray-around-color.tif", GRAY, PIXELS, GRAY)
    sequence("animated.png", flat, duration=100)
    palette_pages("palettes.tif", COLORS)
    palette_pages("two-palettes.tif", COLORS[1:])
    planes = np.dstack([PIXELS // 2, np.full_like(GRAY, 128)]).transpose(2, 0, 1)
    tiff("planar.tif", planes, photometric="rgb", planarconfig="separate", extrasamples=[1])
    tiff("five.tif", np.dstack([PIXELS, GRAY, GRAY]), photometric="rgb", extrasamples=[0, 0])
    tiff("mask.tif", np.dstack([PIXELS, OPACITY]), photometric="rgb", extrasamples=[0])
    twelve_bit_tiff("twelve.tif", PIXELS[..., :1])
    twelve_bit_tiff("twelve-rgb.tif", PIXELS)
    Path("text.png").write_text("no picture")
    whole = Path(picture("holed.jpg")).read_bytes()
    Path("holed.jpg").write_bytes(whole[:-300] + whole[-2:])
    return {
        "gray-then-color.tif": "only 1 of its 2 pages",
        "gray-around-color.tif": "only 2 of its 3 pages",
        # GIMP 3.2 reads the frames, but cannot write them.
        "animated.png": "its 3 pages or frames",
        "palettes.tif": "misreads",
        "two-palettes.tif": "misreads",
        "planar.tif": "misreads",
        "five.tif": "extra channel for transparency|cannot read this 8-bit TIFF, although",
        "mask.tif": "extra channel for transparency",
        "twelve.tif": "GIMP cannot read 12-bit TIFF",
        "twelve-rgb.tif": "GIMP cannot read 12-bit TIFF",
        "text.png": "not an image",
        "holed.jpg": "damaged",
    }


def write_documents():
    text = PngImagePlugin.PngInfo()
    text.add_text("Title", "Harbor")
    text.add_itxt("Copyright", "© Nobody")
    picture("titled.png", pnginfo=text, dpi=(254, 254))
    microscope = {"resolution": (3.077, 3.077), "metadata": {"unit": "um"}}
    tifffile.imwrite("microscope.tif", np.stack([GRAY, GRAY]), imagej=True, **microscope)
    place = [(33550, 12, 3, (30, 30, 0)), (34735, 3, 8, (1, 1, 0, 1, 1024, 0, 1, 1))]
    tiff("map.tif", GRAY, extratags=place)
    files.described_pages("described.tif", *DESCRIBED)
    picture("icons.ico", sizes=[(12, 8), (24, 16), (48, 32)])
    Image.fromarray(FAX).save("fax.tif", compression="group4")
    tiff("sizes.tif", PIXELS, PIXELS[:20, :28])
    with tifffile.TiffWriter("pyramid.tif") as writer:
        writer.write(PIXELS)
        writer.write(PIXELS[::4, ::4], subfiletype=1)
    tiff("turned.tif", PIXELS, extratags=[(274, 3, 1, 6)])
    Image.fromarray(np.dstack([PIXELS, OPACITY])).save("clear.png")
    picture("photo.jfif", format="jpeg", quality=100, subsampling=0)
    # At a glance, these stripes are gray.
    Image.fromarray(np.tile(np.array([0, 255], "u1"), (1000, 500))).save("stripes.jpg")
    picture("PLAIN.BMP")
    picture("plain.tga")


def write_floats():
    point = np.zeros((41, 41), "f4")
    point[20, 20] = 1000
    tiff("point.tif", point)
    tiff("double.tif", point.astype("f8") / 3e6)
    tiff("color.tif", FLOATS, photometric="rgb")
    tiff("half.tif", FLOATS.astype("f2"), photometric="rgb")
    files.pfm("color.pfm", FLOATS)
    files.with_oiio("color.exr", FLOATS, DateTime="")


def write_animations():
    opaque, clear = files.moving_square(COLORS[0]), files.moving_square()
    sequence("endless.gif", opaque, duration=DELAYS, loop=0)
    sequence("thrice.gif", opaque, duration=DELAYS, loop=2)
    sequence("once.gif", clear, duration=DELAYS, disposal=2)
    sequence("restored.gif", clear, duration=[0, 10, 300, 70], disposal=[1, 3, 2, 1])
    sequence("endless.webp", opaque, duration=DELAYS, loop=0, lossless=True)
    sequence("once.webp", opaque, duration=DELAYS, loop=1, lossless=True)


class Wrong(FilesTest):
    def test_what_changed_is_told_and_a_file_that_gimp_misreads_has_no_result(self):
        changed = write_changed()
        skipped = {name: f"^Skipped .*({text})" for name, text in write_misread().items()}
        self.assertTold(self.told("blur", ".", "-o", "out", status=1), changed | skipped)
        self.assertEqual(sorted(os.listdir("out")), sorted(changed))

    def test_a_result_that_lacks_anything_never_replaces_its_input(self):
        lacking = write_changed()
        picture("png.jpg", format="png")
        self.in_gimp(TEXT)
        Path("cut.xcf").write_bytes(Path("text.xcf").read_bytes()[:-200])
        lacking |= {"png.jpg": "is a PNG", "text.xcf": "text.*--editable", "layers.psd": "text"}
        refusals = {name: f"^Skipped .*{text}.*not replaced" for name, text in lacking.items()}
        refusals["cut.xcf"] = "^Skipped .*not read all"

        before = {path: path.read_bytes() for path in Path().iterdir()}
        self.assertTold(self.told("blur", ".", "--overwrite", status=1), refusals)
        self.assertEqual({path: path.read_bytes() for path in Path().iterdir()}, before)

    def test_a_format_that_holds_less_says_what_it_lost(self):
        Image.fromarray(np.dstack([PIXELS, OPACITY])).save("clear.png")
        tiff("deep.tif", PIXELS.astype("u2") * 257, photometric="rgb")
        tiff("float.tif", FLOATS, photometric="rgb")
        tiff("pages.tif", PIXELS, PIXELS)
        picture("plain.png")
        self.assertTold(
            self.told("blur", ".", "--format", "jpg", "-o", "out"),
            {
                "clear.png": "transparency was lost",
                "deep.tif": "16-bit integer samples became 8-bit",
                "float.tif": "floating-point samples became 8-bit",
                "pages.tif": "merged into one",
            },
        )


class Right(FilesTest):
    """These look at one run, with σ = 2, whose results have replaced their inputs."""

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.folder = tempfile.mkdtemp(dir=cls.session.home)
        os.chdir(cls.folder)
        write_animations()
        cls.animations = {name: frames_of(name) for name in os.listdir()}
        write_documents()
        write_floats()
        words = "blur --sigma 2 . --overwrite --quiet --jobs 1".split()
        cls.finished = cls.session.run(BATCH, *words)

    def setUp(self):
        os.chdir(self.folder)

    def test_nothing_is_said(self):
        self.assertEqual((self.finished.returncode, self.finished.stderr), (0, ""))

    def test_pages_text_and_calibration_are_kept(self):
        soft, soft_gray = blurred(2), blurred(2, pixels=GRAY[..., None])[..., 0]
        for name in "titled.png PLAIN.BMP plain.tga pyramid.tif sizes.tif icons.ico".split():
            self.assertClose(levels(name), soft)
        self.assertClose(levels("photo.jfif"), soft, 10)
        self.assertClose(levels("turned.tif"), np.rot90(soft, -1))
        clear = blurred(2, pixels=np.dstack([PIXELS, OPACITY]))
        self.assertClose(levels("clear.png", "RGBA"), clear)
        self.assertClose(tifffile.imread("sizes.tif", key=1), blurred(2, pixels=PIXELS[:20, :28]))
        with Image.open("titled.png") as image:
            self.assertEqual((image.text["Title"], image.text["Copyright"]), ("Harbor", "© Nobody"))
            self.assertClose(np.array(image.info["dpi"]), [254, 254], 0.01)
        with tifffile.TiffFile("microscope.tif") as result:
            self.assertEqual(result.imagej_metadata["unit"], "um")
            self.assertClose(np.array(result.pages[0].resolution), [3.077, 3.077], 1e-6)
            self.assertEqual(result.pages[0].resolutionunit, tifffile.RESUNIT.NONE)
            self.assertClose(result.pages[1].asarray(), soft_gray)
        with tifffile.TiffFile("described.tif") as result:
            pages = [(page.description, page.resolution[0]) for page in result.pages]
            self.assertEqual(pages, DESCRIBED)
        with Image.open("icons.ico") as image:
            self.assertEqual(len(image.info["sizes"]), 3)
        with tifffile.TiffFile("map.tif") as result:
            self.assertEqual(result.geotiff_metadata["ModelPixelScale"], [30, 30, 0])
        with tifffile.TiffFile("fax.tif") as result:
            self.assertEqual(result.pages[0].compression, tifffile.COMPRESSION.ADOBE_DEFLATE)
            expected = blurred(2, pixels=255 * FAX[..., None])[..., 0]
            self.assertClose(result.asarray(), expected)
        self.assertLess(os.path.getsize("fax.tif"), FAX.size / 8)

    def test_floats_are_linear_numbers(self):
        for name, kind, total in [("point.tif", "f4", 1000), ("double.tif", "f8", 1000 / 3e6)]:
            spread = tifffile.imread(name)
            self.assertEqual(spread.dtype, kind)
            self.assertAlmostEqual(spread.sum(dtype=float) / total, 1, 4)
            variance = spread.sum(0) @ (np.arange(41) - 20) ** 2 / total
            self.assertAlmostEqual(np.sqrt(variance), 2, 2)
        expected = exact.gaussian(FLOATS.astype(float), 2, 2)
        self.assertClose(tifffile.imread("half.tif"), expected, 0.01)
        for name in ("color.tif", "color.exr"):
            self.assertClose(oiio.ImageBuf(name).get_pixels("float"), expected, 1e-3)
        stored = np.frombuffer(Path("color.pfm").read_bytes()[-FLOATS.nbytes :], "<f4")
        self.assertClose(stored.reshape(FLOATS.shape)[::-1], expected, 1e-3)

    def test_each_frame_is_filtered_whole_and_keeps_its_timing(self):
        for name, (frames, *timing) in self.animations.items():
            with self.subTest(name):
                results, *new_timing = frames_of(name)
                self.assertEqual(new_timing, timing)
                expected = np.array([blurred(2, pixels=frame) for frame in frames])
                # A GIF's pixel is opaque or transparent, and one of 255 colors.
                is_shown = results[..., 3] == 255
                bound = 1 if "webp" in name else 12
                self.assertClose(results[is_shown][:, :3], expected[is_shown][:, :3], bound)
                is_plain = abs(expected[..., 3] - 127.5) > 20
                self.assertTrue((is_shown == (expected[..., 3] > 127.5))[is_plain].all())


class Converted(FilesTest):
    def test_a_derivative_is_of_a_float_files_numbers(self):
        tiff("ramp.tif", np.tile(7 * np.arange(64, dtype="f4"), (8, 1)))
        options = "--output dx --scale-normalized false --centered false".split()
        self.assertEqual(self.told("derivative", *options, "ramp.tif", "-o", "slope.tif"), {})
        self.assertClose(tifffile.imread("slope.tif")[:, 16:48], np.full((8, 32), 7), 1e-3)

    def test_psd_and_jpeg_xl_keep_floats_and_metadata_or_say_so(self):
        profile = profiles.wide_gamut(1.8)
        picture("tagged.png", icc_profile=profile)
        tags = {"EXIF:Model": "Pinhole 2", "IPTC:By-line": "Nobody", "XMP:Source": "Harbor"}
        exiftool("-overwrite_original", *(f"-{k}={v}" for k, v in tags.items()), "tagged.png")
        tiff("float.tif", FLOATS, photometric="rgb")
        words = "blur --space stored tagged.png float.tif -o out --format".split()
        lost = {"float.tif": "32-bit floating-point samples became 16-bit integer"}

        self.assertTold(self.told(*words, "psd"), lost)
        self.assertClose(levels("out/tagged.psd"), blurred(1.5, srgb=False))
        self.assertEqual(Image.open("out/tagged.psd").info["icc_profile"], profile)
        kept = exiftool("-s3", *(f"-{name}" for name in tags), "out/tagged.psd")
        self.assertEqual(kept.splitlines(), list(tags.values()))

        self.assertTold(self.told(*words, "jxl"), lost | {"tagged.png": "metadata .*By-line"})

    def test_a_format_that_gimp_cannot_write_is_reported_before_any_filtering(self):
        self.session.need_plug_in("file-heif")
        picture("a.png")
        picture("z.nonesuch", format="png")
        picture("b.avif", format="png")
        run = self.batch("blur", "a.png", "z.nonesuch", "b.avif", "-o", "out", status=1)
        self.assertRegex(run.stderr, r"\A.*Skipped z.nonesuch: .*cannot write .nonesuch.*--format")
        # Whether GIMP writes AVIF depends on a package that it only recommends.
        is_told = re.search("Skipped b.avif: .*install libheif.*aomenc", run.stderr)
        self.assertEqual(sorted(os.listdir("out")), ["a.png"] if is_told else ["a.png", "b.avif"])
        run = self.batch("blur", "a.png", "--format", "psp", "-o", "a.psp", status=1)
        self.assertRegex(run.stderr, r"\A.*cannot write .psp.*Give -o a .png.*\n\Z")


class Unchecked(FilesTest):
    def test_without_the_readers_results_are_written_but_replace_nothing(self):
        os.makedirs("bare/python")
        for module in ("OpenImageIO", "PIL"):
            Path(f"bare/python/{module}.py").write_text("raise ImportError")
        for name in ("gimp-console", "env"):
            os.symlink(program(name), f"bare/{name}")
        os.symlink(sys.executable, "bare/python3")
        bare = {"PATH": os.path.abspath("bare"), "PYTHONPATH": os.path.abspath("bare/python")}
        tiff("pages.tif", PIXELS, 255 - PIXELS)
        sequence("frames.gif", files.moving_square(COLORS[0]), duration=DELAYS, loop=0)
        os.mkdir("out")
        os.chdir("out")
        shutil.copy("../pages.tif", "own.tif")

        inputs = "../pages.tif", "../frames.gif", "own.tif"
        self.assertTold(
            self.told("blur", *inputs, "-o", ".", "--overwrite", status=1, environment=bare),
            {
                "../pages.tif": "^It was not checked.*ExifTool, OpenImageIO",
                "../frames.gif": "^It was not checked.*ExifTool, Pillow",
                "own.tif": "^Skipped It was not checked.*not replaced",
            },
        )
        self.assertEqual(Path("own.tif").read_bytes(), Path("../pages.tif").read_bytes())
        self.assertClose(tifffile.imread("pages.tif", key=1), blurred(1.5, pixels=255 - PIXELS))
        self.assertEqual(frames_of("frames.gif")[1:], (DELAYS, 0))
