"""Poisson Blur from truegauss-batch."""

from support import exact, poisson
from support.batch import ODD_NAME, PIXELS, BatchTest, levels, picture


class Commands(BatchTest):
    def test_the_batch_command_blurs_in_a_decimal_comma_locale(self):
        picture(ODD_NAME)
        comma = self.session.decimal_comma()
        self.batch("poisson", "--scale", "1.5", "-o", "out.png", "--", ODD_NAME, environment=comma)
        blurred = poisson.lowpass(exact.to_linear(PIXELS / 255), 1.5)
        self.assertClose(levels("out.png"), 255 * exact.to_srgb(blurred))
