"""How truegauss-batch reads a command and places its results. No GIMP takes part."""

import csv
import os
import pty
import re
import subprocess
import sys
import tempfile
import termios
import unittest
from contextlib import redirect_stderr, suppress
from pathlib import Path
from unittest import mock

from support.batch import BATCH
from support.suite import METHODS
from truegauss_batch.command import find_filter, parse
from truegauss_batch.filters import stored_filters
from truegauss_batch.help import filter_help, general_help
from truegauss_batch.inputs import find_inputs
from truegauss_batch.messages import Failure, UsageError
from truegauss_batch.outputs import Job, drafts, plan
from truegauss_batch.progress import Progress
from truegauss_batch.report import with_file_name
from truegauss_batch.resources import default_jobs


def touch(*names):
    for name in names:
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).touch()


class Commands(unittest.TestCase):
    def setUp(self):
        os.environ["LANGUAGE"] = "C"
        os.chdir(self.enterContext(tempfile.TemporaryDirectory()))
        self.filters = stored_filters()

    def command(self, line):
        name, *words = line.split()
        return parse(find_filter(name, self.filters), words)

    def targets(self, line):
        command = self.command(line)
        jobs = plan(command, list(find_inputs(command).files.values()))
        return [str(target) for job in jobs for target in job.targets]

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

    def test_choices_come_in_any_letter_case_and_a_method_with_its_k(self):
        command = self.command("Blur --method Deriche:4 --boundary=WRAP --dither=TRUE a.png -o out")
        expected = {"method": "deriche", "k": 4, "boundary": "wrap", "dither": True}
        self.assertEqual(command.arguments, expected)
        self.assertRefused("blur --method box:many a.png -o out", "“many”.*whole number")
        self.assertRefused("blur --boundary tile a.png -o out", "“tile”.*mirror, clamp")

    def test_output_is_the_place_or_a_filters_own_argument(self):
        self.assertEqual(self.targets("blur a.png --output dx"), ["dx/a.png"])
        command = self.command("derivative --output DX a.png --output=b.png")
        self.assertEqual((command.arguments, command.output), ({"output": "dx"}, "b.png"))
        self.assertRefused("derivative --output gradiant a.png", "“gradiant”.*gradient.*-o")

    def test_a_mistake_is_answered_with_what_is_valid(self):
        self.assertRefused("blurr a.png -o out", "“blurr”.* blur")
        self.assertRefused("blur --radius 3 a.png -o out", "--radius.*--sigma-x, .*--overwrite")
        self.assertRefused("blur --radius=3 a.png -o out", "size is --sigma.*0.32")
        self.assertRefused("poisson --radius 3 a.png -o out", "mean --scale[?]")
        self.assertRefused("blur --recursiv a.png -o out", "mean --recursive[?]")
        self.assertRefused("blur --jobs 0 a.png -o out", "1 or more")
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
        self.assertFalse(self.command("blur --overwrite False a.png -o out").overwrite)
        for word in ("no", "OFF", "0"):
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

    def test_help_has_a_valid_example_of_each_filter_and_no_drawables(self):
        for each in self.filters:
            with self.subTest(each.name):
                pattern = rf"^  truegauss-batch ({each.name} .*)"
                (example,) = re.findall(pattern, filter_help(each), re.MULTILINE)
                self.assertTrue(self.targets(example))
                self.assertIn(example, general_help(self.filters))
                self.assertNotRegex(filter_help(each), r"drawable|undo\s+step")

    def test_help_and_mistakes_need_no_gimp(self):
        for line, status, text in [
            ("--help", 0, "  poisson "),
            ("blur --help", 0, "--sigma-x"),
            ("blur --sigam 2 a.png -o out", 2, "Did you mean --sigma?"),
            ("blur a.png -o out", 1, "gimp-console was not found"),
        ]:
            command = [sys.executable, BATCH, *line.split()]
            run = subprocess.run(command, env={"PATH": ""}, capture_output=True, encoding="utf-8")
            self.assertEqual(run.returncode, status, run.stderr)
            self.assertIn(text, run.stdout + run.stderr)

    def test_a_folder_stands_for_its_images(self):
        touch("in/B.JPG", "in/a.tif.gz", "in/notes.txt", "in/._B.JPG")
        touch("in/x/y/c.Png", "in/.d/e.png")
        os.symlink("..", "in/x/up")
        self.assertEqual(self.targets("blur in -o out"), ["out/B.JPG", "out/a.tif.gz"])
        self.assertEqual(find_inputs(self.command("blur in -o out")).others, 1)
        self.assertEqual(
            self.targets("blur in --recursive --format png -o out"),
            ["out/B.png", "out/a.png", "out/x/y/c.png"],
        )
        inside = self.targets("blur in --recursive -o in/x")
        self.assertEqual(inside, ["in/x/B.JPG", "in/x/a.tif.gz"])
        ((folder, reason),) = find_inputs(self.command("blur in/x -o out")).failures
        self.assertEqual((folder, "--recursive" in reason), (Path("in/x"), True))
        self.assertEqual(self.targets("variable in --map in/B.JPG -o out"), ["out/a.tif.gz"])

    def test_overwrite_needs_no_place(self):
        touch("in/a.JPG", "in/x/b.tif")
        everything = self.targets("blur in --recursive --overwrite")
        self.assertEqual(everything, ["in/a.JPG", "in/x/b.tif"])
        self.assertEqual(self.targets("blur in --overwrite --format jpeg"), ["in/a.JPG"])
        self.assertEqual(self.targets("blur in/x/b.tif --overwrite --format png"), ["in/x/b.png"])
        self.assertRefused("blur in --overwrite --skip-existing", "cannot tell")

    def test_a_resumed_run_takes_no_result_for_an_input(self):
        touch("in/a.jpg", "in/a.png", "in/b.jpg")
        line = "blur in --format png -o in"
        self.assertEqual(self.targets(f"{line} --skip-existing"), ["in/a.png", "in/b.png"])
        self.assertRefused(line, "would replace the input in/a.png")

    def test_jobs_are_as_many_as_the_cores_and_the_memory_allow(self):
        gib = 2**30
        self.assertEqual(default_jobs(largest_file=10**6, cores=4, memory=32 * gib), 4)
        self.assertEqual(default_jobs(largest_file=10**6, cores=8, memory=3 * gib), 3)
        self.assertEqual(default_jobs(largest_file=gib, cores=8, memory=32 * gib), 1)
        self.assertEqual(default_jobs(largest_file=0, cores=8, memory=gib // 4), 1)

    def test_a_terminal_has_one_line_with_the_time_left(self):
        ours, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, 40))
        jobs = [Job(Path(name), Path(name), [], False) for name in ("a", "b", "長" * 30)]
        clock = self.enterContext(mock.patch("time.monotonic", return_value=0))
        with open(theirs, "w", encoding="utf-8") as terminal, redirect_stderr(terminal):
            progress = Progress(jobs, is_quiet=False)
            for job, messages in zip(jobs, [[], ["a warning"], []]):
                progress.begin(job)
                clock.return_value += 45
                progress.end(job, messages)
            progress.close()
        printed = b""
        with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
            while part := terminal.read(4096):
                printed += part
        text = printed.decode()
        self.assertRegex(text, r"\r\[1/3\]  about 1:30 left  b ")
        # Each of these characters takes two of the 40 columns.
        self.assertRegex(text, r"\r\[2/3\]  about 0:45 left  長{7} \r")
        left_on_screen = [line.split("\r")[-1] for line in text.split("\r\n")]
        self.assertEqual(left_on_screen, ["truegauss-batch: a warning", ""])

    def test_a_name_in_a_report_is_one_cell_of_text(self):
        for name, cell in {
            'a, "b".png': 'a, "b".png',
            "=1+2.png": "'=1+2.png",
            " @a;-b.png": "' @a;'-b.png",
            "+a\n=b.png": "'+a\\n=b.png",
        }.items():
            text = with_file_name("method,k\nbox,3\n", Path(name))
            rows = [["method", "k", "file"], ["box", "3", cell]]
            self.assertEqual(list(csv.reader(text.splitlines())), rows)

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
