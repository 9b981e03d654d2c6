"""Code outside a filter's own folders finds its parameters by role, and never by name."""

import json
import re
import unittest

from automation.session import CHECKOUT

INTERFACE = json.loads((CHECKOUT / "tests/gimp/interface.json").read_text())
PLUGINS = CHECKOUT / "plugins"
FILTERS = {path.parent.name for path in PLUGINS.glob("procedures/*/procedure.c")} - {"effects"}
# The shared code adds these arguments itself.
SHARED = {"run-mode", "image", "drawables", "map", "editable", "within-selection", "surroundings",
          "as-layer"}  # fmt: skip
NAMES = {
    entry.split(":")[0] for name in FILTERS for entry in INTERFACE[f"plug-in-truegauss-{name}"]
} - SHARED

TOKEN = re.compile(r"""/\*.*?\*/|'(?:\\.|[^'])'|"(?:\\.|[^"])*"|\w*\(|[){]""", re.DOTALL)
# GEGL and GTK have pads, properties and signals with some of the same names, such as "output".
FOREIGN_CALL = re.compile(r"(gegl_\w+|gtk_\w+|g_object_new|g_signal_connect)\(")
LABEL = re.compile(r"[,\s\\]*N_\(")


def names_in(source):
    """The parameters' names that are string literals of this C source, but for those that declare
    a parameter or are passed to GEGL or GTK."""
    calls, after_brace = [""], None
    for match in TOKEN.finditer(source):
        token, text = match[0], match[0][1:-1]
        if token == "{":
            after_brace = match.end()
        elif token == ")":
            calls.pop()
        elif token.endswith("("):
            calls.append(token)
        elif token.startswith('"') and text.removeprefix("notify::") in NAMES:
            declares = match.start() == after_brace and LABEL.match(source, match.end())
            if not declares and not (text in NAMES and FOREIGN_CALL.fullmatch(calls[-1])):
                yield text


class SharedCode(unittest.TestCase):
    def test_it_names_no_argument_of_a_filter(self):
        paths = [path for path in PLUGINS.rglob("*.[ch]") if path.parent.name not in FILTERS]
        self.assertIn(PLUGINS / "procedures/filter-dialog.c", paths)
        for path in paths:
            with self.subTest(str(path.relative_to(PLUGINS))):
                self.assertEqual(list(names_in(path.read_text("utf-8"))), [], "give it a TgRole")

    def test_the_search_finds_every_kind_of_look_up(self):
        for source, names in {
            'tg_parameter_named(&filter->list, "expand")': ["expand"],
            'gtk_widget_hide(g_hash_table_lookup(rows, "k"))': ["k"],
            'g_object_set(config, f(a), 1, "shape", "band", NULL)': ["shape"],
            'g_signal_connect(config, "notify::method", f, NULL)': ["notify::method"],
            '#define NAME "dither"': ["dither"],
            'const char *names[] = {"gamma", "space"};': ["gamma", "space"],
            '{"gain", N_("Ga_in")}': [],
            'gegl_operation_get_format(GEGL_OPERATION(self), "output") /* "k" */': [],
        }.items():
            self.assertEqual(list(names_in(source)), names, source)
