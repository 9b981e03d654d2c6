"""GIMP and truegauss-batch in German, with the suite installed for one user."""

import json
import sys
import unittest

from automation.languages import BUILD, speak
from automation.session import CHECKOUT, Session

QUESTIONS = """
import json
from automation.scripting import *
layer = new_layer([[[0.5]]])
layer.set_lock_content(True)
_, [error] = call_on("plug-in-truegauss-blur", layer)
# An effect's properties come from the module in GIMP's own process.
effect = Gimp.DrawableFilter.new(layer, "truegauss:blur", "")
edges = effect.get_config().find_property("boundary")
# The core itself refuses a picture of this width.
graph = Gegl.Node()
source, blurring, sink, status = map(
    graph.create_child,
    ["gegl:buffer-source", "truegauss:blur", "gegl:write-buffer", "truegauss:status"],
)
for node in (source, sink):
    node.set_property("buffer", Gegl.Buffer.new("Y float", 0, 0, 2**20 + 1, 1))
source.link(blurring)
blurring.link(sink)
sink.process()
print("answers:", json.dumps({
    "menu": Gimp.get_pdb().lookup_procedure("plug-in-truegauss-blur").get_menu_label(),
    "error": error,
    "core": status.get_property("last-failure"),
    "property": [edges.get_nick(), edges.get_blurb()],
}))
"""
FILTERS = """
import gettext, sys
sys.path.insert(0, sys.argv[1])
gettext.bindtextdomain("truegauss", sys.argv[2])
from truegauss_batch import filters, gimp
print(ascii(sorted(map(repr, filters.stored_filters()))))
console = gimp.Gimp()
print(ascii(sorted(repr(filters.Filter.from_json(each)) for each in console.describe_filters())))
console.close()
"""


class German(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.session = cls.enterClassContext(Session(lean=True))
        speak(cls.session, "de")

    def test_a_menu_entry_errors_and_a_property(self):
        gimp = self.session.python_fu(QUESTIONS)
        self.assertEqual(gimp.returncode, 0, gimp.stderr)
        answers = json.loads(gimp.stdout.split("answers:")[1].splitlines()[0])
        self.assertEqual(answers["menu"], "_Echter Gaußscher Weichzeichner …")
        self.assertEqual(answers["error"], "Die Pixel von »layer« sind gesperrt.")
        self.assertRegex(answers["core"], "fehlgeschlagen: Breite und Höhe müssen .* 1048577")
        self.assertEqual(
            answers["property"], ["Ränder", "Wie das Bild jenseits seiner Ränder fortgesetzt wird"]
        )

    def test_the_batch_command(self):
        run = self.session.run(BUILD / "plugins/batch/truegauss-batch", "blur", "--k", "viele")
        self.assertIn("--k ist »viele«, erwartet aber eine ganze Zahl, 0 bis 32.", run.stderr)

    def test_the_batch_commands_stored_filters_are_translated_as_the_procedures_are(self):
        folders = CHECKOUT / "plugins/batch", BUILD / "po"
        run = self.session.run(sys.executable, "-c", FILTERS, *folders)
        self.assertEqual(run.returncode, 0, run.stderr)
        stored, live = run.stdout.splitlines()
        self.assertIn("Standardabweichung", stored)
        self.assertEqual(stored, live)
