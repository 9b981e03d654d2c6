"""What truegauss-batch keeps of an image, and what it does with layers and palettes."""

import gzip
import os
from pathlib import Path

import numpy as np
import tifffile
from PIL import ExifTags, Image, PngImagePlugin
from support import exact, profiles
from support.batch import PIXELS, BatchTest, blurred, levels, picture

WIDE_GAMUT = profiles.wide_gamut(1.8)
XMP = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF
xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description
xmlns:dc="http://purl.org/dc/elements/1.1/" dc:source="Harbor album"/></rdf:RDF></x:xmpmeta>"""

# The lower layer fills the canvas; the upper, in a group, covers its left half.
MAKE_LAYERS = """
from PIL import Image
pixels = np.asarray(Image.open("flat.png")) / 255
image = new_layer(pixels).get_image()
group = Gimp.GroupLayer.new(image, "group")
image.insert_layer(group, None, 0)
add_layer(image, 1 - pixels[:, :24], parent=group, name="upper")
image.select_rectangle(Gimp.ChannelOps.REPLACE, 0, 0, 5, 5)
save(image, "layers.xcf")
"""
READ_LAYERS = """
group, lower = load("layers.xcf").get_layers()
assert tuple(Gimp.Selection.bounds(lower.get_image()))[1:] == (True, 0, 0, 5, 5)
np.savez("layers", upper=values(group.get_children()[0]), lower=values(lower))
(layer,) = load("effect.xcf").get_layers()
(effect,) = layer.get_filters()
assert effect.get_config().get_property("sigma-x") == 3
np.savez("effect", stored=values(layer), shown=rendered(layer.get_image())[..., :3])
"""
# On a canvas of 100 × 80, one layer touches the left edge and one hangs far over the bottom.
MAKE_LOOSE_LAYERS = """
image = new_layer(np.ones((10, 10, 4)), canvas=(100, 80), offsets=(0, 30)).get_image()
add_layer(image, np.ones((200, 10, 4)), offsets=(40, 60))
save(image, "loose.xcf")
"""
READ_CANVASES = """
images = [load(name) for name in ("same.xcf", "grown.xcf")]
sizes = [(image.get_width(), image.get_height()) for image in images]
left = images[1].get_layers()[1]
np.savez("canvases", sizes=sizes, left=[*left.get_offsets()[1:], left.get_width()])
"""


class Kept(BatchTest):
    def test_depth_profile_and_metadata_outlast_preferences_against_them(self):
        with open(self.session.profile / "gimprc", "a") as gimprc:
            for name in ("metadata-exif", "metadata-xmp", "color-profile", "comment"):
                gimprc.write(f"(export-{name} no)\n")
            gimprc.write("(color-profile-policy convert-builtin)\n")
        gray = np.random.default_rng(2).integers(0, 65536, (32, 48), "u2")
        Image.fromarray(gray).save("deep.png")
        bright = (PIXELS / 20 - 2).astype("f4")
        tifffile.imwrite("float.tif", bright, photometric="rgb")
        tifffile.imwrite("deep.tif", 257 * PIXELS.astype("u2"), photometric="rgb")
        exif = Image.Exif()
        exif[ExifTags.Base.Model] = "Pinhole 2"
        tags = {"icc_profile": WIDE_GAMUT, "exif": exif, "dpi": (254, 254)}
        picture("tagged.jpg", **tags, xmp=XMP, comment="At dusk", quality=100, subsampling=0)
        text = PngImagePlugin.PngInfo()
        text.add_itxt("XML:com.adobe.xmp", XMP)
        picture("tagged.png", **tags, pnginfo=text)
        picture("tagged.webp", **tags, xmp=XMP, lossless=True)
        exif[ExifTags.Base.Orientation] = 6
        picture("upright.jpg", exif=exif, quality=100, subsampling=0)

        words = "--sigma-x 3 --sigma-y 1 --space perceptual --quiet".split()
        self.assertEqual(self.batch("blur", *words, *os.listdir(), "-o", "out").stderr, "")
        os.chdir("out")

        stored = blurred(3, 1, srgb=False)
        expected = exact.gaussian(gray[..., None], 3, 1)[..., 0]
        self.assertClose(levels("deep.png", "I"), expected, 8)
        self.assertClose(tifffile.imread("deep.tif"), 257 * stored, 8)
        self.assertNotIn("icc_profile", Image.open("deep.png").info)
        floats = tifffile.imread("float.tif")
        self.assertEqual(floats.dtype, "f4")
        self.assertGreater(floats.max(), 4)
        for name, bound in [("tagged.jpg", 10), ("tagged.png", 1), ("tagged.webp", 1)]:
            with self.subTest(name), Image.open(name) as image:
                self.assertClose(levels(name), stored, bound)
                self.assertEqual(image.info["icc_profile"], WIDE_GAMUT)
                self.assertEqual(image.getexif()[ExifTags.Base.Model], "Pinhole 2")
                self.assertIn(b"Harbor album", Path(name).read_bytes())
        self.assertIn(b"At dusk", Path("tagged.jpg").read_bytes())
        self.assertEqual(Image.open("tagged.jpg").info["dpi"], (254, 254))
        # Across and down are those of the picture as it is viewed.
        self.assertEqual(Image.open("upright.jpg").getexif().get(ExifTags.Base.Orientation, 1), 1)
        upright = blurred(3, 1, pixels=np.rot90(PIXELS, -1), srgb=False)
        self.assertClose(levels("upright.jpg"), upright, 10)


class Kinds(BatchTest):
    def test_palettes_pages_and_layers_into_their_own_or_a_flat_format(self):
        flat, inverse = Image.fromarray(PIXELS), Image.fromarray(255 - PIXELS)
        flat.quantize(256).save("palette.png")
        flat.save("pages.tif", save_all=True, append_images=[inverse])
        palette = levels("palette.png")
        picture("flat.png")
        self.in_gimp(MAKE_LAYERS)

        run = self.batch("blur", "--sigma", "3", "layers.xcf", "-o", "merged.png")
        self.assertIn("merged into one", run.stderr)
        shown = np.hstack([255 - PIXELS[:, :24], PIXELS[:, 24:]])
        self.assertClose(levels("merged.png"), blurred(3, pixels=shown))

        inputs = ["palette.png", "pages.tif", "layers.xcf"]
        self.batch("blur", "--sigma", "3", "--overwrite", *inputs, "-o", ".")
        self.assertClose(levels("palette.png"), blurred(3, pixels=palette))
        with tifffile.TiffFile("pages.tif") as tiff:
            pages = np.array([page.asarray() for page in tiff.pages])
        self.assertClose(pages, np.array([blurred(3), blurred(3, pixels=255 - PIXELS)]))

        self.batch("blur", "--sigma", "3", "--editable", "flat.png", "-o", "effect.xcf")
        self.in_gimp(READ_LAYERS)
        layers, effect = np.load("layers.npz"), np.load("effect.npz")
        self.assertClose(255 * layers["lower"], blurred(3))
        self.assertClose(255 * layers["upper"], blurred(3, pixels=255 - PIXELS[:, :24]))
        self.assertClose(255 * effect["stored"], PIXELS, 1e-9)
        self.assertClose(255 * effect["shown"], blurred(3))

    def test_with_the_large_pages_that_the_command_asks_for(self):
        del self.session.environment["GLIBC_TUNABLES"]
        self.addCleanup(self.session.environment.update, GLIBC_TUNABLES="")
        self.batch("blur", "--sigma", "2", "-o", "out.png", picture("in.png"))
        self.assertClose(levels("out.png"), blurred(2, 2))

    def test_expand_grows_the_canvas(self):
        Image.fromarray(PIXELS).convert("RGBA").save("in.png")
        self.batch(*"blur --sigma 2 --boundary zero --expand in.png -o b.png".split())
        alpha = levels("b.png", "RGBA")[..., 3]
        margin = (len(alpha) - len(PIXELS)) // 2
        self.assertGreaterEqual(margin, 6)
        opaque = np.pad(np.full((32, 48), 255), margin)[..., None]
        self.assertClose(alpha, exact.gaussian(opaque, 2, 2, "zero")[..., 0])

    def test_expand_neither_crops_the_canvas_nor_uncovers_what_hangs_over_it(self):
        self.in_gimp(MAKE_LOOSE_LAYERS)
        self.batch(*"blur --boundary mirror --expand loose.xcf -o same.xcf".split())
        self.batch(*"blur --boundary zero --expand loose.xcf -o grown.xcf".split())
        self.in_gimp(READ_CANVASES)
        found = np.load("canvases.npz")
        x, y, width = found["left"]
        margin = (width - 10) // 2
        self.assertGreater(margin, 0)
        self.assertEqual(found["sizes"].tolist(), [[100, 80], [100 + margin, 80 + margin]])
        self.assertEqual((x, y), (0, 30 - margin))

    def test_as_layer_leaves_no_original_in_a_format_without_layers(self):
        inputs = [picture("a.png"), picture("b.tif")]
        self.batch("blur", "--as-layer", *inputs, "--format", "tif", "-o", "out")
        for name in ("out/a.tif", "out/b.tif"):
            with Image.open(name) as image:
                self.assertEqual(image.n_frames, 1)
            self.assertClose(levels(name), blurred(1.5))

        self.batch("blur", "--as-layer", "a.png", "-o", "a.xcf")
        self.in_gimp("np.save('both', [read(x)[..., :3] for x in load('a.xcf').get_layers()])")
        self.assertClose(np.load("both.npy") / 1, np.array([blurred(1.5), PIXELS]))

    def test_a_result_named_as_compressed_is_so_or_is_not_written(self):
        packed = gzip.compress(Path(picture("a.png")).read_bytes())
        Path("a.png.gz").write_bytes(packed)
        is_gimp_3_0 = " 3.0." in self.session.run("gimp-console", "--version").stdout
        self.batch("blur", "--overwrite", "a.png.gz", "-o", ".", status=int(is_gimp_3_0))
        if is_gimp_3_0:
            self.assertEqual(Path("a.png.gz").read_bytes(), packed)
        else:
            Path("unpacked.png").write_bytes(gzip.decompress(Path("a.png.gz").read_bytes()))
            self.assertClose(levels("unpacked.png"), blurred(1.5))
        self.batch("blur", "a.png.gz", "-o", "b.xcf.gz")
        self.assertEqual(gzip.decompress(Path("b.xcf.gz").read_bytes())[:8], b"gimp xcf")
