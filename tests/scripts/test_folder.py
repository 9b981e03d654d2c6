"""The archive of the plug-in's folder, unpacked into a GIMP that has nothing else of ours. Its
effects are turned on and off by the procedure; tests/gui/test_folder.py has the dialogs."""

import gettext
import json
import os
import sys
import unittest

from automation.run import OUR_WARNING
from automation.session import CHECKOUT, Session, program
from support.batch import blurred, levels, picture
from support.folder import changed, of_version

# Before and after each action: the state, or the error, and what becomes of a blur and an effect.
STEPS = """
import json
import numpy as np
from automation.scripting import *
from support import exact

def act(action):
    status, returned = call("plug-in-truegauss-effects", action=action)
    return returned if status == Status.SUCCESS else ["failed", returned[0]]

def blur(**more):
    layer = new_layer(np.random.default_rng(1).random((20, 30, 3)))
    expected = exact.blur(values(layer), 2, srgb=True)
    status, returned = call_on("plug-in-truegauss-blur", layer, sigma_x=2, sigma_y=2, **more)
    if status != Status.SUCCESS:
        return returned[0]
    effects = len(layer.get_filters())
    layer.merge_filters()
    assert np.abs(values(layer) - expected).max() <= 1 / 255
    return effects

answers = [act(action) for action in ACTIONS]
assert not Gimp.get_images() and blur() == 0
print("answers:", json.dumps([answers, blur(editable=True)]))
"""


class Folder(unittest.TestCase):
    def setUp(self):
        self.session = self.enterContext(Session(lean=True))
        self.folder = self.session.use_folder()
        self.carried = (self.folder / "gegl/truegauss.so").read_bytes()
        self.copy = self.session.module
        os.chdir(self.session.home)

    def start_gimp(self, *actions, **environment):
        """Returns the states, keeps their explanations, and tries to make an effect."""
        gimp = self.session.python_fu(f"ACTIONS = {actions!r}\n{STEPS}", environment=environment)
        self.assertEqual(gimp.returncode, 0, gimp.stderr)
        self.assertNotRegex(gimp.stderr, OUR_WARNING)
        self.assertNotIn("Skipping potential", gimp.stderr)
        answers, self.effect = json.loads(gimp.stdout.split("answers:")[1].splitlines()[0])
        self.explanations = "\n".join(explanation for _, explanation in answers)
        return [state for state, _ in answers]

    def beside_gegls_own(self, *folders):
        own = self.session.run("pkg-config", "--variable=pluginsdir", "gegl-0.4").stdout.strip()
        return os.pathsep.join(map(str, [own, *folders]))

    def assertCopyIs(self, contents):
        found = [(path.name, path.read_bytes() == contents) for path in self.copy.parent.iterdir()]
        self.assertEqual(found, [(self.copy.name, True)] if contents else [])

    def test_effects_are_turned_on_and_off_again(self):
        self.assertEqual(self.start_gimp("ask", "turn-off", "switch"), ["off", "off", "failed"])
        self.assertRegex(self.effect, "turned off. See Filters > Blur > TrueGauss Effects")
        self.assertCopyIs(None)

        self.assertEqual(self.start_gimp("turn-on", "turn-on", "ask"), ["restart"] * 3)
        self.assertIn("Restart GIMP, and effects will be on", self.effect)
        self.assertCopyIs(self.carried)

        # The GIMP that has loaded the module goes on with it.
        self.assertEqual(self.start_gimp("ask", "turn-on", "turn-off"), ["on", "on", "restart"])
        self.assertIn("effects will be off", self.explanations)
        self.assertEqual(self.effect, 1)
        self.assertCopyIs(None)

    def test_an_older_module_is_not_used_and_is_replaced(self):
        before_versions = changed(self.carried, "\0version", "\0unknown")
        for older in (of_version(self.carried, "0"), before_versions, b"damaged"):
            self.copy.write_bytes(older)
            self.assertEqual(self.start_gimp("ask", "turn-on"), ["outdated", "restart"])
            self.assertIn("Restart GIMP", self.effect)
            self.assertCopyIs(self.carried)

    def test_a_newer_module_is_used_and_kept(self):
        self.copy.write_bytes(newer := of_version(self.carried, "9"))
        self.assertEqual(self.start_gimp("turn-on"), ["on"])
        self.assertEqual(self.effect, 1)
        self.assertCopyIs(newer)

    def test_a_gimp_that_ignores_the_users_folder_is_told_of(self):
        states = self.start_gimp("ask", "turn-on", GEGL_PATH=self.beside_gegls_own())
        self.assertEqual(states, ["unavailable", "failed"])
        self.assertRegex(self.effect, "GEGL_PATH.* would ignore")
        self.assertCopyIs(None)

        with_users = self.beside_gegls_own(self.copy.parent)
        self.assertEqual(self.start_gimp("turn-on", GEGL_PATH=with_users), ["restart"])
        self.assertEqual(self.start_gimp("ask", GEGL_PATH=with_users), ["on"])

    def test_the_module_of_another_installation_is_left_alone(self):
        (other := self.session.home / "system").mkdir()
        path = self.beside_gegls_own(other, self.copy.parent)
        (other / self.copy.name).write_bytes(of_version(self.carried, "0"))
        states = self.start_gimp("ask", "turn-on", "turn-off", GEGL_PATH=path)
        self.assertEqual(states, ["unavailable", "failed", "failed"])
        self.assertRegex(self.effect, "older version .* not the one in your own folder")
        self.assertCopyIs(None)

    def test_a_failure_changes_nothing(self):
        self.copy.write_bytes(older := of_version(self.carried, "0"))
        (self.folder / "gegl/truegauss.so").write_bytes(self.carried[:40])
        self.assertEqual(self.start_gimp("turn-on", "ask"), ["failed", "outdated"])
        self.assertRegex(self.explanations, "Nothing was changed: .*truegauss.so")
        self.assertCopyIs(older)

        (self.folder / "gegl/truegauss.so").write_bytes(self.carried)
        self.copy.unlink()
        self.copy.parent.rmdir()
        self.copy.parent.touch()
        self.assertEqual(self.start_gimp("turn-on", "ask"), ["failed", "off"])
        self.assertRegex(self.explanations, "Nothing was changed: .*Not a directory")

    def test_its_batch_command_blurs_by_a_transform_in_both_processes(self):
        command = [sys.executable, self.folder / "batch/truegauss-batch", "blur", "--method", "dct"]
        for result in ("plug-in.png", "module.png"):
            run = self.session.run(*command, "--sigma", "3", picture("a.png"), "-o", result)
            self.assertEqual(run.returncode, 0, run.stderr)
            self.assertLessEqual(abs(levels(result) - blurred(3)).max(), 1)
            self.copy.write_bytes(self.carried)

    def test_it_needs_neither_fftw_nor_libtruegauss_and_shows_neither(self):
        for name in ("truegauss", "gegl/truegauss.so"):
            needed = self.session.run(program("readelf"), "-d", self.folder / name).stdout
            self.assertIn("libgegl-0.4", needed)
            self.assertNotRegex(needed, r"\[lib(fftw|truegauss)|RPATH|RUNPATH")
            shown = self.session.run(program("nm"), "-D", self.folder / name).stdout
            self.assertIn("g_free", shown)
            self.assertNotIn("fftw", shown)

    def test_it_has_the_license_and_every_language(self):
        self.assertEqual((self.folder / "COPYING").read_text(), (CHECKOUT / "COPYING").read_text())
        for source in CHECKOUT.glob("po/*.po"):
            catalog = gettext.translation("truegauss", self.folder / "locale", [source.stem])
            self.assertEqual(catalog.info()["language"], source.stem)
