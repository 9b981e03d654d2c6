"""Poisson Blur and then Scale-Adaptive Smoothing, from Script-Fu."""

from support import poisson
from support.batch import PIXELS, BatchTest, levels, picture


class Scripts(BatchTest):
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
        self.assertClose(levels("out.png"), poisson.lowpass(PIXELS, 1.5, "wrap"))
