"""Scale-Adaptive Smoothing from truegauss-batch."""

import numpy as np
from PIL import Image
from support.batch import ODD_NAME, BatchTest, levels
from support.photographs import photograph, psnr, with_noise


class Commands(BatchTest):
    def test_the_batch_command_denoises(self):
        clean = photograph("astronaut")[60:156, 180:276]
        Image.fromarray(np.rint(255 * with_noise(clean, 20)).astype("u1")).save(ODD_NAME)
        self.batch("adaptive", "--max-scale", "6", "-o", "out.png", "--", ODD_NAME)
        self.assertGreater(psnr(levels("out.png") / 255, clean), 30)
