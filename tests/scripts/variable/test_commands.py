"""Depth Blur from truegauss-batch, where a map is a file."""

from pathlib import Path

import numpy as np
from PIL import Image
from support import exact
from support.batch import ODD_NAME, PIXELS, BatchTest, levels, picture

DEPTHS = np.arange(48, dtype="u2")[None].repeat(32, 0) // 4 * 5000


class Commands(BatchTest):
    def test_one_map_serves_every_file_that_it_fits(self):
        Image.fromarray(DEPTHS).save(ODD_NAME)
        Image.fromarray(PIXELS[:20]).save("short.png")
        inputs = picture("a.png"), "short.png", picture("b.png")
        options = "--sigma", "4", "--occlusion", "false", "--map", ODD_NAME
        result = self.batch("variable", *options, *inputs, "-o", "out/", status=1)
        self.assertRegex(result.stderr, "Skipped short.png: .*48 × 32 pixels.*48 × 20")
        expected = 255 * exact.variable_blur(PIXELS / 255, 4 * (DEPTHS / 65535), srgb=True)
        for name in ("a", "b"):
            self.assertClose(levels(f"out/{name}.png"), expected)

    def test_a_band_needs_no_map(self):
        self.batch("variable", "--sigma", "3", picture("a.png"), "-o", "out.png")
        changed = (levels("out.png") != PIXELS).any(axis=(1, 2))
        self.assertEqual(list(np.flatnonzero(~changed)), [13, 14, 15, 16, 17, 18])

    def test_a_bad_map_stops_the_command_and_is_not_replaced(self):
        Path("text.png").write_text("no picture")
        before = Path(picture("map.png")).read_bytes()
        for words, cause in [
            (["--map", "absent.png", "-o", "out.png"], "--map absent.png: No such file"),
            (["--map", "text.png", "-o", "out.png"], "--map text.png: "),
            (["--shape", "map", "-o", "out.png"], "is missing"),
            (["--map", "map.png", "-o", "map.png", "--overwrite"], "would replace the map map.png"),
            (["--map", "map.png", "map.png", "-o", ".", "--overwrite"], "would replace the map"),
        ]:
            self.assertIn(cause, self.batch("variable", picture("a.png"), *words, status=2).stderr)
        self.assertEqual((Path("out.png").exists(), Path("map.png").read_bytes()), (False, before))
