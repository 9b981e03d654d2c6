"""Both filters from Script-Fu and from truegauss-batch."""

import numpy as np
from PIL import Image
from poisson import expected
from scripts.batch import PIXELS, BatchTest, levels, picture
from support import exact
from support.photographs import photograph, psnr, with_noise

# Neither the shell nor Scheme may read anything into it.
NAME = '-a "é" \\ (b).png'


class Scripts(BatchTest):
    def test_the_batch_command_blurs_in_a_decimal_comma_locale(self):
        picture(NAME)
        comma = self.session.decimal_comma()
        self.batch("poisson", "--scale", "1.5", "-o", "out.png", "--", NAME, environment=comma)
        blurred = expected.lowpass(exact.to_linear(PIXELS / 255), 1.5)
        self.assertClose(levels("out.png"), 255 * exact.to_srgb(blurred))

    def test_the_batch_command_denoises(self):
        clean = photograph("astronaut")[60:156, 180:276]
        Image.fromarray(np.rint(255 * with_noise(clean, 20)).astype("u1")).save(NAME)
        self.batch("adaptive", "--max-scale", "6", "-o", "out.png", "--", NAME)
        self.assertGreater(psnr(levels("out.png") / 255, clean), 30)

    def test_script_fu_runs_one_after_the_other(self):
        picture("in.png")
        gimp = self.session.script_fu(
            """(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE "in.png")))
                      (layers (car (gimp-image-get-layers image))))
                 (plug-in-truegauss-poisson #:run-mode RUN-NONINTERACTIVE #:image image
                   #:drawables layers #:scale 1 #:space "perceptual" #:boundary "wrap")
                 (plug-in-truegauss-adaptive #:run-mode RUN-NONINTERACTIVE #:image image
                   #:drawables layers #:mode "select" #:noise 1 #:max-scale 0.5 #:boundary "wrap")
                 (gimp-file-save RUN-NONINTERACTIVE image "out.png"))"""
        )
        self.assertEqual(gimp.returncode, 0, gimp.stderr)
        # Under so much noise every pixel takes the largest scale, and scales add up.
        self.assertClose(levels("out.png"), expected.lowpass(PIXELS, 1.5, "wrap"))
