"""How truegauss-batch reads a command and places its results, for the filters that GIMP has."""

import os
import re
from contextlib import closing
from pathlib import Path
from unittest import mock

from support.batch import BatchTest
from support.suite import METHODS
from truegauss_batch.command import filter_help, find_filter, general_help, parse
from truegauss_batch.gimp import Gimp
from truegauss_batch.messages import Failure, UsageError
from truegauss_batch.outputs import drafts, plan


class Commands(BatchTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        with mock.patch.dict(os.environ, cls.session.environment, clear=True):
            with closing(Gimp()) as gimp:
                cls.filters = gimp.filters()

    def command(self, line):
        name, *words = line.split()
        return parse(find_filter(name, self.filters), words)

    def targets(self, line):
        return [str(target) for job in plan(self.command(line)) for target in job.targets]

    def assertRefused(self, line, pattern):
        with self.subTest(line), self.assertRaisesRegex(UsageError, pattern):
            self.targets(line)

    def test_values_come_in_every_usual_spelling(self):
        command = self.command(
            "blur --sigma 4 a.png --sigma-y=.5e1 --k +3 --published --keep-alpha false "
            "--expand=true --method box --editable b.png -o out --quality 80"
        )
        expected = {
            "sigma-x": 4, "sigma-y": 5, "k": 3, "published": True, "keep-alpha": False,
            "expand": True, "method": "box", "editable": True,
        }  # fmt: skip
        self.assertEqual(command.arguments, expected)
        self.assertEqual((command.inputs, command.quality), ([Path("a.png"), Path("b.png")], 80))

    def test_a_mistake_is_answered_with_what_is_valid(self):
        self.assertRefused("blurr a.png -o out", "“blurr”.* blur")
        self.assertRefused("blur --radius 3 a.png -o out", "--radius.*--sigma-x, .*--overwrite")
        for text in ("1,5", "nan", "1e999", "1_0", "four"):
            self.assertRefused(f"blur --sigma {text} a.png -o out", f"“{text}”.*0 to 1500.*point")
        for text in ("2.5", "99999999999"):
            self.assertRefused(f"blur --k {text} a.png -o out", "whole number, 0 to 32")
        self.assertRefused("blur --expand=maybe a.png -o out", "true or false")
        self.assertRefused("blur --quality 0 a.png -o out", "1 to 100")
        self.assertRefused("blur --format ../x a.png -o out", "extension")
        self.assertRefused("blur --format tif a.png -o b.png", "contradicts")
        self.assertRefused("blur a.png -o out --sigma", "--sigma needs a value")
        self.assertRefused("blur a.png", "-o FILE")
        self.assertRefused("blur -o out", "input")

    def test_a_switch_is_not_turned_on_by_another_word_for_false(self):
        for word in ("False", "no", "OFF", "0"):
            self.assertRefused(f"blur --overwrite {word} a.png -o .", f"“{word}”.*true or false")
        Path("0").touch()
        self.assertEqual(self.command("blur --quiet 0 -o out").inputs, [Path("0")])

    def test_help_has_every_filter_argument_and_method(self):
        for each in self.filters:
            self.assertRegex(general_help(self.filters), rf"\n  {each.name} ")
            listed = re.findall(r"^  --(\S+)", filter_help(each), re.MULTILINE)
            self.assertLessEqual({argument.name for argument in each.arguments}, set(listed))
            self.assertEqual(len(listed), len(set(listed)), "an argument hides a common option")
        words = re.findall(r"[\w-]+", filter_help(find_filter("blur", self.filters)))
        self.assertLessEqual(set(METHODS), set(words))

    def test_the_output_is_a_file_or_a_folder(self):
        os.mkdir("v1.0")
        for line, expected in {
            "blur a.png -o b.jpg": ["b.jpg"],
            "blur in/a.png b.tif -o out": ["out/a.png", "out/b.tif"],
            "blur a.png -o v1.0": ["v1.0/a.png"],
            "blur a.png -o v2.0/": ["v2.0/a.png"],
            "blur a.b.png c.xcf.gz --format tif -o out": ["out/a.b.tif", "out/c.tif"],
            "blur a.png a.png -o out": ["out/a.png"],
            "blur --editable a.png -o out": ["out/a.xcf"],
            "compare a.png --sheet -o .": ["a.csv", "a-sheet.png"],
            "poisson --output phase a.png -o b.png": ["b.png"],
            "blur -o -b.png -- --sigma": ["-b.png"],
        }.items():
            self.assertEqual(self.targets(line), expected)
        self.assertRefused("blur --editable a.png -o b.png", r"\.xcf")
        self.assertRefused("compare a.png -o b.png", r"\.csv")
        self.assertRefused("compare a.png -o b.csv.gz", r"\.csv")

    def test_two_results_cannot_share_a_name(self):
        for line in ("b.png -o c.png", "x/a.png -o out", "a.jpg --format tif -o out"):
            self.assertRefused(f"blur a.png {line} --overwrite", "would both be written")

    def test_an_input_is_not_replaced_under_any_of_its_names(self):
        Path("a.png").touch()
        Path("a.jpg").touch()
        os.symlink("a.png", "soft.png")
        os.link("a.png", "hard.png")
        os.symlink(".", "here")
        for output in ("a.png", ".", "soft.png", "hard.png", "here", "new/../a.png"):
            self.assertRefused(f"blur a.png -o {output}", "--overwrite")
        self.assertEqual(self.targets("blur a.png -o . --overwrite"), ["a.png"])
        self.assertRefused("blur a.jpg a.png --format png -o . --overwrite", "the input a.png")

    def test_a_draft_replaces_its_target_whole_or_not_at_all(self):
        target = Path("real.png")
        target.write_text("old")
        target.chmod(0o640)
        os.symlink(target, "link.png")
        with self.assertRaises(KeyboardInterrupt), drafts([target]) as (draft,):
            draft.write_text("half")
            raise KeyboardInterrupt
        self.assertEqual(target.read_text(), "old")
        with drafts([Path("link.png")]) as (draft,):
            draft.write_text("new")
        self.assertEqual((target.read_text(), target.stat().st_mode & 0o777), ("new", 0o640))
        self.assertEqual(sorted(os.listdir()), ["link.png", "real.png"])

        os.mkfifo("pipe.png")
        with self.assertRaisesRegex(Failure, "pipe.png"), drafts([Path("pipe.png")]):
            pass

    def test_a_file_in_the_place_of_the_folder_is_not_taken_for_an_earlier_result(self):
        Path("out").touch()
        with self.assertRaises(NotADirectoryError), drafts([Path("out/a.png")]):
            pass
