"""The checks of truegauss-batch, on drafts that are spoiled on purpose. No GIMP takes part."""

import os
import tempfile
import unittest
from contextlib import closing
from pathlib import Path

import numpy as np
import tifffile
from PIL import ExifTags, Image
from support import files
from support.batch import PIXELS, picture
from support.files import DELAYS, GRAY, OPACITY, exiftool, sequence, tiff
from truegauss_batch.checks import loading, writing
from truegauss_batch.messages import Failure
from truegauss_batch.reader import Reader


class Checks(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.reader = cls.enterClassContext(closing(Reader()))

    def setUp(self):
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))

    def read(self, name, marks=None):
        return self.reader.read(Path(name).absolute(), marks)

    def losses(self, source, draft):
        """As if the filter had changed nothing."""
        before = self.read(source)
        after = self.read(draft, before.marks)
        return " ".join(
            writing.sample_losses(before, after)
            + writing.picture_losses(before, before, after)
            + writing.animation_losses(before, after)
            + writing.metadata_losses(before, after)
        )

    def test_each_kind_of_loss_is_named(self):
        point = np.zeros((300, 300), "f4")
        point[41, 57] = 1000
        deep, frames = GRAY.astype("u2") * 257, files.moving_square((0, 0, 0))
        extra = {"photometric": "rgb", "extrasamples": [2, 0]}
        Image.fromarray(np.dstack([PIXELS, OPACITY])).save("clear.png")
        sequence("a.gif", frames, duration=DELAYS)
        for source, draft, pattern in [
            (tiff("a.tif", PIXELS), picture("same.png"), "^$"),
            ("a.tif", tiff("bgr.tif", PIXELS[..., ::-1]), "other numbers"),
            ("a.tif", tiff("cropped.tif", PIXELS[1:]), "other numbers"),
            ("a.tif", tiff("gray.tif", GRAY), "became gray"),
            ("a.tif", picture("palette.gif"), "palette"),
            (tiff("deep.tif", deep), tiff("off.tif", deep // 4 * 4), "other numbers"),
            (tiff("point.tif", point), tiff("clipped.tif", point.clip(0, 1)), "other numbers"),
            (tiff("two.tif", GRAY, GRAY), "gray.tif", "2 pages or frames became 1"),
            ("two.tif", tiff("second.tif", GRAY, 255 - GRAY), "other numbers"),
            ("clear.png", "same.png", "transparency"),
            (tiff("five.tif", np.dstack([PIXELS, OPACITY, GRAY]), **extra), "clear.png", "1 extra"),
            (picture("dense.png", dpi=(600, 300)), "same.png", "resolution of 599.9.* × 299.9"),
            ("a.gif", sequence("reversed.gif", frames, duration=DELAYS[::-1]), "timing"),
        ]:
            with self.subTest(source=source, draft=draft):
                self.assertRegex(self.losses(source, draft), pattern)

    def test_metadata_counts_by_its_values(self):
        for name in ("a.jpg", "b.jpg"):
            picture(name)
        common = ["-overwrite_original", "-Artist=Nobody", "-XMP:Subject=sea"]
        exiftool(*common, "-XMP:Subject=boat", "-GPSLatitude=48.5", "-Software=One", "a.jpg")
        exiftool(*common, "-GPSLatitude=48.501", "-Software=Other", "b.jpg")
        named = self.losses("a.jpg", "b.jpg").split(": ")[1].rstrip(".").split(", ")
        self.assertEqual(sorted(named), ["GPSLatitude", "Subject"])

    def test_what_lies_beside_the_usual_metadata_counts_too(self):
        with tifffile.TiffWriter("nested.tif") as writer:
            writer.write(PIXELS, metadata=None, subifds=1)
            writer.write(255 - PIXELS, metadata=None)
        path = b"Photoshop 3.0\0" + b"8BIM\x07\xd0\x01P\0\0\0\x1a" + b"\0\6" + bytes(24)
        camera = b"[picture info]\r\nShutter=5\r\n[end]\r\n\0"
        picture("plain.jpg")
        for source, name in [
            (files.png_with_text("worded.png", Type="scan"), "Type"),
            (files.fits("filtered.fits", GRAY, FILTER="'Ha'"), "Filter"),
            (files.jpeg_with_segment("path.jpg", 13, path), "Photoshop_0x07d0"),
            (files.jpeg_with_segment("camera.jpg", 12, camera), "PictureInfo"),
            ("nested.tif", "SubIFD"),
        ]:
            with self.subTest(source):
                self.assertIn(f"lost or changed: {name}.", self.losses(source, "plain.jpg"))

    def test_each_page_must_keep_its_own_tags(self):
        source = files.described_pages("a.tif", ("front", 300), ("back", 300), ("front", 150))
        draft = files.described_pages("b.tif", ("front", 300), ("back", 300), ("back", 300))
        self.assertIn(": XResolution, YResolution, ImageDescription.", self.losses(source, draft))

    def test_a_tags_name_is_never_a_command(self):
        texts = {name: os.path.abspath(f"{name}.jpg") for name in ("FileName", "SymLink")}
        source = Path(files.png_with_text("a.png", Title="Harbor", **texts)).absolute()
        draft = Path(picture("b.jpg")).absolute()
        self.reader.ask("restore", source=source, draft=draft, names=list(self.read(source).tags))
        self.assertEqual(sorted(os.listdir()), ["a.png", "b.jpg"])
        self.assertEqual(exiftool("-s3", "-Title", draft), "Harbor\n")

    def test_every_orientation_is_read_as_pillow_turns_it(self):
        turns = Image.Transpose
        for orientation, turn in enumerate(
            [turns.FLIP_LEFT_RIGHT, turns.ROTATE_180, turns.FLIP_TOP_BOTTOM, turns.TRANSPOSE]
            + [turns.ROTATE_270, turns.TRANSVERSE, turns.ROTATE_90],
            start=2,
        ):
            tiff("tagged.tif", PIXELS, extratags=[(274, 3, 1, orientation)])
            Image.fromarray(PIXELS).transpose(turn).save("turned.png")
            self.assertEqual(self.read("tagged.tif").pages, self.read("turned.png").pages)

    def test_a_harmless_quirk_of_a_jpeg_is_no_damage(self):
        whole = Path(picture("a.jpg")).read_bytes()
        scan = whole.index(b"\xff\xda")
        Path("padded.jpg").write_bytes(whole[:scan] + b"abc" + whole[scan:])
        Path("cut.jpg").write_bytes(whole[:-300])
        loading.check_whole(self.read("padded.jpg"), ["a message of GIMP's"])
        self.assertRaisesRegex(Failure, "damaged", loading.check_whole, self.read("cut.jpg"), [])

    def test_a_glance_at_a_large_jpeg_is_close_to_its_pixels(self):
        exif = Image.Exif()
        exif[ExifTags.Base.Orientation] = 6
        Image.fromarray(PIXELS).resize((1503, 1001)).save("a.jpg", exif=exif)
        glance = self.reader.read(Path("a.jpg").absolute(), quick=True)
        self.assertTrue(glance.is_glance)
        self.assertTrue(loading.is_faithful(glance, self.read("a.jpg")))

    def test_names_are_only_names_to_the_readers(self):
        expected = self.read(picture("a.png"))
        for name in ("a?b=1.png", "-ver\n-execute\n", "$(x)|", "<UDIM>%d.png", "*.png", " #é.png"):
            self.assertEqual(self.read(picture(name, format="png")), expected, name)
