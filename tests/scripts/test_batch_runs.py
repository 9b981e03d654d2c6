"""Whole runs of truegauss-batch: names, bad files, wrong values, interruptions."""

import os
import shlex
import signal
import subprocess
from pathlib import Path

import numpy as np
from automation.session import program
from PIL import Image
from support.batch import BATCH, PIXELS, BatchTest, blurred, levels, picture

NAMES = [
    "two words.png",
    "it's \"quoted\".png",
    "back\\slash\\n.png",
    "été 日本.png",
    "-dash.png",
    "--sigma.png",
    '") (gimp-quit 0) ("$HOME;`x`.png',
    "100%25 #1?{name}%s.png",
    "line\nbreak.png",
    os.fsdecode(b"latin\xe9.png"),
]


class Runs(BatchTest):
    def setUp(self):
        """Wraps gimp-console in a script that logs the process id of each start."""
        super().setUp()
        self.log = Path(f"{os.getcwd()}-bin/starts")
        self.log.parent.mkdir()
        script = self.log.with_name("gimp-console-3")
        script.write_text(
            f"#!/bin/sh\necho $$ >>{shlex.quote(str(self.log))}\n"
            f'exec {shlex.quote(program("gimp-console"))} "$@"\n'
        )
        script.chmod(0o755)
        self.counting = {"PATH": f"{script.parent}:{os.environ['PATH']}"}

    def starts(self):
        return list(map(int, self.log.read_text().split()))

    def test_odd_names_are_names_in_one_start_and_a_decimal_comma_locale(self):
        for name in NAMES:
            picture(name)
        environment = self.counting | self.session.decimal_comma()
        words = ["--sigma", "2.5", "--jobs", "1", *NAMES, "-o", "-o ut"]
        run = self.batch("blur", *words, environment=environment)
        self.assertEqual(sorted(os.listdir("-o ut")), sorted(NAMES))
        for name in NAMES:
            self.assertClose(levels(Path("-o ut", name)), blurred(2.5))
            self.assertClose(levels(name), PIXELS, 0)
        self.assertEqual(len(self.starts()), 1)
        progress = [line.split()[0] for line in run.stderr.splitlines()]
        self.assertEqual(progress, [f"[{i + 1}/{len(NAMES)}]" for i in range(len(NAMES))])

    def test_dots_after_a_linked_folder_lead_where_they_do_in_the_shell(self):
        os.makedirs("album/raw")
        os.symlink("album/raw", "raw")
        picture("album/a.png")
        Image.fromarray(255 - PIXELS).save("a.png")
        self.batch("blur", "--overwrite", "raw/../a.png", "-o", "raw/../")
        self.assertClose(levels("album/a.png"), blurred(1.5))

    def test_bad_files_are_named_and_skipped(self):
        noise = Image.fromarray(np.random.default_rng(1).integers(0, 256, (200, 200, 3), "u1"))
        cut = ["cut.png", "cut.jpg", "cut.tif"]
        for name in cut:
            noise.save(name)
            os.truncate(name, os.path.getsize(name) // 2)
        Path("text.png").write_text("no picture")
        Path("empty.jpg").touch()
        os.mkdir("folder.png")
        os.makedirs("out/blocked.png")
        Path("out/cut.png").write_text("an earlier result")
        picture("unknown.nonesuch", format="png")
        bad = [*cut, "text.png", "empty.jpg", "folder.png", "missing.png", "unknown.nonesuch"]
        bad.append(picture("blocked.png"))

        # In German, where GIMP words its complaints differently.
        german = self.session.decimal_comma() | {"LANG": "de_DE.UTF-8"}
        words = ["--quiet", picture("first.png"), *bad, picture("last.png"), "-o", "out"]
        run = self.batch("blur", *words, status=1, environment=german)
        *lines, summary = run.stderr.splitlines()
        self.assertEqual(len(lines), len(bad), lines)
        for name in bad:
            self.assertRegex("\n".join(lines), rf"{name}( übersprungen)?: \S+")
        self.assertRegex(summary, "9 .* 11")
        self.assertEqual(
            sorted(os.listdir("out")), ["blocked.png", "cut.png", "first.png", "last.png"]
        )
        self.assertEqual(Path("out/cut.png").read_text(), "an earlier result")
        self.assertClose(levels("out/last.png"), blurred(1.5))

    def test_a_value_that_the_procedure_refuses_ends_the_run(self):
        inputs = [picture("a.png"), picture("b.png")]
        run = self.batch("blur", "--sigma", "2000", *inputs, "-o", "out", status=2)
        self.assertEqual(run.stderr.count("0 to 1500"), 1)
        self.assertFalse(os.path.exists("out"))

    def test_a_missing_plug_in_is_named(self):
        plug_in = self.session.profile / "plug-ins/truegauss"
        plug_in.rename("aside")
        self.addCleanup(Path("aside").absolute().rename, plug_in)
        self.assertIn("plug-in", self.batch("blur", "a.png", "-o", "out", status=1).stderr)

    def test_a_tree_is_done_by_several_gimps_and_resumed(self):
        os.makedirs("in/2024/May")
        names = ["A.PNG", "b.png", "2024/c.tif", "2024/May/A.PNG"]
        for index, name in enumerate(names):
            Image.fromarray(np.roll(PIXELS, 4 * index, 1)).save(f"in/{name}")
        Path("in/notes.txt").write_text("no picture")
        os.mkdir("out")
        Path("out/b.png").write_text("an earlier result")

        words = "blur in --recursive --skip-existing --jobs 2 -o out".split()
        run = self.batch(*words, environment=self.counting)
        self.assertRegex(run.stderr, r"over 1 file that is not an image.*\n.*1 file whose result")
        self.assertEqual(Path("out/b.png").read_text(), "an earlier result")
        for index, name in enumerate(names):
            if name != "b.png":
                expected = blurred(1.5, pixels=np.roll(PIXELS, 4 * index, 1))
                self.assertClose(levels(f"out/{name}"), expected)
        self.assertIn("4 files whose", self.batch(*words, environment=self.counting).stderr)
        self.assertEqual(len(self.starts()), 2)

    def start_long_run(self, jobs):
        """Returns the process once it has begun its third file."""
        names = [picture(f"{i:02}.png") for i in range(self.COUNT)]
        run = subprocess.Popen(
            [BATCH, "blur", "--jobs", str(jobs), *names, "-o", "out"],
            env=self.session.environment | self.counting,
            stderr=subprocess.PIPE,
            text=True,
            # A shell's background jobs ignore Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.enterContext(run)
        self.addCleanup(run.terminate)
        next(line for line in run.stderr if line.startswith("[3/"))
        return run

    COUNT = 8

    def results(self):
        names = os.listdir("out")
        for name in names:
            self.assertClose(levels(Path("out", name)), blurred(1.5))
        return len(names)

    def test_ctrl_c_leaves_whole_results_and_no_gimp(self):
        run = self.start_long_run(jobs=2)
        run.send_signal(signal.SIGINT)
        self.assertRegex(run.stderr.read(), r"\A(\[.*\n)*truegauss-batch: Interrupted.*\n\Z")
        self.assertEqual(run.wait(), -signal.SIGINT)
        self.assertIn(self.results(), range(1, self.COUNT))
        for gimp in self.starts():
            self.assertRaises(ProcessLookupError, os.kill, gimp, 0)

    def test_the_death_of_gimp_costs_one_file(self):
        run = self.start_long_run(jobs=1)
        os.kill(*self.starts(), signal.SIGKILL)
        self.assertRegex(run.stderr.read(), r"Skipped \d\d.png: GIMP ended")
        self.assertEqual((run.wait(), self.results(), len(self.starts())), (1, self.COUNT - 1, 2))
