"""The template and the catalogs, against the strings that are now in the source."""

import gettext
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from automation.languages import LANGUAGES, PO
from automation.session import CHECKOUT, program

HINT = "see docs/translating.md"
# What a user has to type: an option, or the quoted name of an argument or a choice.
TYPED = re.compile(r"--[a-z][a-z-]*|(?<=')[a-z][a-z-]*(?=')")


def run(name, *arguments):
    return subprocess.run(
        [program(name), *map(str, arguments)], cwd=CHECKOUT, capture_output=True, encoding="utf-8"
    )


class Catalogs(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.source = cls.folder / "source.pot"
        arguments = os.environ["TRUEGAUSS_XGETTEXT_ARGS"].split(";")
        run("xgettext", *arguments, "-f", PO / "POTFILES", "-o", cls.source).check_returncode()

    def assertSucceeds(self, *command):
        result = run(*command)
        self.assertEqual(result.returncode, 0, result.stderr + HINT)

    def translations(self, language):
        """Pairs of English and translated text, but for plurals."""
        compiled = self.folder / f"{language}.mo"
        self.assertSucceeds("msgfmt", PO / f"{language}.po", "-o", compiled)
        with open(compiled, "rb") as file:
            catalog = gettext.GNUTranslations(file)._catalog
        return [(key, text) for key, text in catalog.items() if key and isinstance(key, str)]

    def test_every_catalog_is_listed(self):
        self.assertEqual(sorted(path.stem for path in PO.glob("*.po")), LANGUAGES)

    def test_the_template_has_the_strings_of_the_source_and_no_others(self):
        template = PO / "truegauss.pot"
        for pair in [(template, self.source), (self.source, template)]:
            self.assertSucceeds("msgcmp", "--use-untranslated", "--use-fuzzy", *pair)

    def test_every_string_is_translated(self):
        for language in LANGUAGES:
            with self.subTest(language):
                self.assertSucceeds("msgcmp", PO / f"{language}.po", self.source)

    def test_headers_placeholders_and_plurals_are_valid(self):
        for language in LANGUAGES:
            with self.subTest(language):
                self.assertSucceeds("msgfmt", "--check", PO / f"{language}.po", "-o", os.devnull)

    def test_names_to_type_and_mnemonics_are_kept(self):
        for language in LANGUAGES:
            faulty = [
                text
                for english, text in self.translations(language)
                if not all(name in text for name in TYPED.findall(english))
                or (english.count("_") == 1) != (text.count("_") == 1)
            ]
            with self.subTest(language):
                self.assertEqual(faulty, [])
