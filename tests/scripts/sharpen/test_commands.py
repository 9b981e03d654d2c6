"""True Gaussian Sharpen from truegauss-batch."""

import numpy as np
from PIL import Image
from support.batch import BatchTest, levels
from support.blurs import softened
from support.photographs import photograph, psnr


class Commands(BatchTest):
    def test_the_batch_command_sharpens(self):
        clean = photograph("astronaut")[60:188, 180:308]
        soft = softened(clean, 1.5, 2, "linear")
        Image.fromarray(np.rint(255 * soft).astype("u1")).save("soft.png")
        self.batch("sharpen", "--sigma", "1.5", "soft.png", "-o", "out.png")
        self.assertGreater(psnr(levels("out.png") / 255, clean), psnr(soft, clean) + 3)
