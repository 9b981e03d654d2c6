"""Runs the examples of docs/batch.md, scripting.md and recipes.md as they are printed."""

import csv
import os
import re
from pathlib import Path

import numpy as np
from automation.session import CHECKOUT
from support import exact
from support.batch import BATCH, PIXELS, BatchTest, blurred, levels, picture

NAMES = ("batch", "scripting", "recipes")
PAGE = "".join((CHECKOUT / f"docs/{name}.md").read_text() for name in NAMES)
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
SECTIONS = {
    section.split("\n")[0]: BLOCK.findall(section) for section in re.split(r"\n##+ ", PAGE)[1:]
}


def name_of_test(title):
    return "test_" + re.sub(r"\W+", "_", title.lower())


class Manual(BatchTest):
    def setUp(self):
        """Follows the section that the test is named for. A script's first line is its name."""
        super().setUp()
        picture("photo.png")
        os.mkdir("scans")
        for name in ("1.tif", "2.tif"):
            picture(f"scans/{name}")
        path = {"PATH": f"{BATCH.parent}:{os.environ['PATH']}"}
        for title, blocks in SECTIONS.items():
            for language, text in blocks if name_of_test(title) == self._testMethodName else []:
                if language != "sh":
                    Path(text.split()[1]).write_text(text)
                    continue
                if "script-fu" in text:
                    self.session.need_plug_in("script-fu")
                run = self.session.run("sh", "-ec", text, environment=path)
                self.assertEqual(run.returncode, 0, text + run.stderr)

    def test_every_section_with_examples_has_its_test(self):
        titles = [title for title, blocks in SECTIONS.items() if blocks]
        self.assertEqual(sum(map(len, SECTIONS.values())) * 2, PAGE.count("```"))
        self.assertEqual([title for title in titles if not hasattr(self, name_of_test(title))], [])

    def test_truegauss_batch(self):
        self.assertClose(levels("soft.png"), blurred(4))
        for name in ("1.png", "2.png"):
            self.assertClose(levels(f"smooth/{name}"), blurred(2, 0.0, boundary="clamp"))

    def test_reports_and_layers(self):
        rows = list(csv.DictReader(Path("report.csv").read_text().splitlines()))
        methods = [(row["method"], row["k"]) for row in rows]
        self.assertEqual(methods, [("deriche", "4"), ("box", "3")])
        self.assertEqual(list(rows[1].values())[-3:], ["5", "linear", "photo.png"])
        self.assertAlmostEqual(float(rows[0]["measured_sigma"]), 5, delta=0.1)
        self.assertGreater(levels("report-sheet.png").size, 2 * PIXELS.size)

    def test_script_fu(self):
        self.assertClose(levels("soft.png"), blurred(5, boundary="wrap"))

    def test_python(self):
        self.assertClose(levels("soft.png"), blurred(5))
        self.in_gimp(
            "(layer,) = load('soft.xcf').get_layers()\n"
            "assert len(layer.get_filters()) == 1\n"
            "np.save('stored', read(layer))"
        )
        self.assertClose(np.load("stored.npy").astype(int), PIXELS, 0)

    def test_the_gegl_command(self):
        self.assertClose(levels("soft.png"), blurred(6, 2))

    def test_porting_a_script_of_gimp_2_10(self):
        expected = blurred(3.2, boundary="clamp", srgb=False)
        self.assertClose(levels("old.png"), expected)
        self.assertClose(levels("new.png"), levels("old.png"), 0)

    def test_seamless_textures(self):
        self.assertClose(levels("tile.png"), blurred(12, boundary="wrap"))

    def test_flat_fielding_a_scan(self):
        page, light = exact.to_linear(PIXELS / 255), exact.to_linear(blurred(60) / 255)
        # The copy is rounded to 8 bits before the division.
        self.assertClose(levels("even.png"), 255 * exact.to_srgb(np.minimum(page / light, 1)), 2)
