"""Gaussian Derivatives from the shell: truegauss-batch, and the gegl command."""

import numpy as np
from automation.session import program
from PIL import Image
from scipy import ndimage
from support.batch import PIXELS, BatchTest, levels, picture


class Commands(BatchTest):
    def test_derivative(self):
        options = "--output dx --sigma 2.5 --gain 1.5 --space perceptual".split()
        self.batch("derivative", *options, picture("a “b”.png"), "-o", "slope.png")
        slope = ndimage.gaussian_filter(PIXELS / 1, 2.5, (0, 1), truncate=8, axes=(0, 1))
        self.assertClose(levels("slope.png"), 127.5 + 1.5 * 2.5 * slope, 0.6)

    def test_a_slope_at_a_mipmap_level_is_per_full_pixel(self):
        Image.fromarray(np.tile(np.arange(256, dtype="u1"), (64, 1))).save("ramp.png")
        chain = "truegauss:derivative sigma=8 scale-normalized=false gain=100 space=perceptual"
        self.session.run(
            program("gegl"), "ramp.png", "-o", "small.png", "--scale", "0.25", "--", *chain.split(),
            environment={"GEGL_MIPMAP_RENDERING": "1"}, check=True,
        )  # fmt: skip
        self.assertClose(levels("small.png", "L")[:, 16:48], np.full((16, 32), 100), 2)
