"""The archive of the plug-in's folder, unpacked into a GIMP that has nothing else of ours."""

import gettext
import shutil

from automation.session import CHECKOUT, MODULE, program
from support.batch import BUILD, BatchTest, blurred, levels, picture


class Folder(BatchTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.folder = cls.session.profile / "plug-ins/truegauss"
        shutil.rmtree(cls.folder)
        next(cls.session.home.rglob(MODULE.name)).unlink()
        archive = max(BUILD.glob("packaging/*.tar.gz"), key=lambda path: path.stat().st_mtime)
        cls.session.run("tar", "-xf", archive, "-C", cls.folder.parent, check=True)

    def test_it_blurs_by_a_transform(self):
        self.batch("blur", "--method", "dct", "--sigma", "3", picture("a.png"), "-o", "b.png")
        self.assertClose(levels("b.png"), blurred(3))

    def test_it_needs_neither_fftw_nor_libtruegauss(self):
        needed = self.session.run(program("readelf"), "-d", self.folder / "truegauss").stdout
        self.assertIn("libgimp-3.0", needed)
        self.assertNotRegex(needed, "fftw|truegauss|RPATH|RUNPATH")

    def test_it_has_the_license_and_every_language(self):
        self.assertEqual((self.folder / "COPYING").read_text(), (CHECKOUT / "COPYING").read_text())
        for source in CHECKOUT.glob("po/*.po"):
            catalog = gettext.translation("truegauss", self.folder / "locale", [source.stem])
            self.assertEqual(catalog.info()["language"], source.stem)
