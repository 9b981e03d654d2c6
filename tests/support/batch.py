"""What the tests of truegauss-batch share."""

import os
import shutil
import tempfile
import unittest
from pathlib import Path

import numpy as np
from automation import homes
from automation.session import Session
from PIL import Image
from support import exact

BUILD = Path(os.environ["TRUEGAUSS_BUILD"])
BATCH = BUILD / "plugins/batch/truegauss-batch"

# Blocks of random colors, 48 across and 32 down.
PIXELS = np.random.default_rng(4).integers(0, 256, (8, 12, 3), "u1").repeat(4, 0).repeat(4, 1)
# Neither the shell nor Scheme may read anything into it.
ODD_NAME = '-a "é" \\ (b).png'


def picture(path, **options):
    Image.fromarray(PIXELS).save(path, **options)
    return path


def levels(path, mode="RGB"):
    with Image.open(path) as image:
        return np.asarray(image.convert(mode), float)


def blurred(*sigmas, pixels=PIXELS, boundary="mirror", srgb=True):
    return 255 * exact.blur(pixels / 255, *sigmas, boundary=boundary, srgb=srgb)


class BatchTest(unittest.TestCase):
    """Each test runs in an empty folder."""

    @classmethod
    def setUpClass(cls):
        cls.session = cls.enterClassContext(Session(lean=True))
        # The command would ask for huge pages, which take longer to clear than these pictures take
        # to filter. The path length is the one that it chooses, and needs a cache of its own.
        cls.session.environment |= {"GLIBC_TUNABLES": "", "BABL_PATH_LENGTH": "2"}
        shutil.copy(homes.babl_cache(path_length="2"), cls.session.home / homes.BABL_CACHE)

    def setUp(self):
        os.chdir(tempfile.mkdtemp(dir=self.session.home))

    def batch(self, *words, status=0, **options):
        result = self.session.run(BATCH, *words, **options)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertNotIn("Traceback", result.stderr)
        return result

    def in_gimp(self, code):
        gimp = self.session.python_fu(f"from automation.scripting import *\n{code}")
        self.assertEqual(gimp.returncode, 0, gimp.stderr)

    def assertClose(self, actual, expected, bound=1):
        self.assertEqual(np.shape(actual), np.shape(expected))
        self.assertLessEqual(np.abs(actual - expected).max(), bound)
