"""`dither`: 8-bit results without bands, for both blurs."""

import numpy as np
from automation.scripting import Gimp, GimpTest, Precision, blur, new_layer, read, rendered, values
from scipy import ndimage
from support import exact, profiles
from support.editing import LEVEL, PORTRAIT, every_view, filtered, select_rectangle

POISSON = "plug-in-truegauss-poisson"


def step(low, high, width=1200):
    return np.where(np.arange(width)[:, None] < width // 2, low, high) * np.ones((48, 1, 1))


def worst_mean(error):
    """Over every square of 16 × 16 pixels, in levels."""
    return abs(ndimage.uniform_filter(error, (16, 16, 1))[8:-8, 8:-8]).max() / LEVEL


class Dither(GimpTest):
    def assertSmooth(self, result, expected):
        self.assertLess(worst_mean(result - expected), 0.1)
        self.assertClose(result, expected, 0.999 * LEVEL)

    def test_a_faint_step_becomes_a_ramp(self):
        pixels = step([100 * LEVEL] * 3, [110 * LEVEL] * 3)
        expected = exact.blur(pixels, 200, srgb=True)
        plain, dithered = new_layer(pixels), new_layer(pixels)
        blur(plain, 200)
        blur(dithered, 200, dither=True)
        self.assertGreater(worst_mean(values(plain) - expected), 0.4)
        self.assertSmooth(values(dithered), expected)
        self.assertSame(np.ptp(read(dithered), axis=2), 0)

    def test_so_do_black_beside_white_and_a_photograph_at_any_size(self):
        for pixels in (step([0.0], [1.0], 300), PORTRAIT):
            for sigma in (1.5, 5, 30):
                with self.subTest(channels=pixels.shape[2], sigma=sigma):
                    layer = new_layer(pixels)
                    blur(layer, sigma, dither=True)
                    self.assertSmooth(values(layer), exact.blur(pixels, sigma, srgb=True))

    def test_a_shadows_opacity_is_dithered(self):
        pixels = step([0, 0, 0, 0], [0, 0, 0, 12 * LEVEL], 600)
        layer = new_layer(pixels)
        blur(layer, 80, dither=True)
        self.assertSmooth(values(layer), exact.blur(pixels, 80))

    def test_poissons_blur_is_dithered(self):
        pixels = step([100 * LEVEL], [110 * LEVEL], 600)
        expected = filtered(POISSON, pixels, Precision.FLOAT_NON_LINEAR, scale=60)
        self.assertSmooth(filtered(POISSON, pixels, scale=60, dither=True), expected)

    def test_every_flat_color_stays_flat(self):
        levels = np.arange(256)[:, None] * np.ones((256, 70))
        pixels = np.dstack([levels, 255 - levels, levels, np.maximum(levels, 1)]) / 255
        for precision in (Precision.U8_NON_LINEAR, Precision.U8_LINEAR):
            for space in ("linear", "perceptual"):
                with self.subTest(precision=precision.value_nick, space=space):
                    layer = new_layer(pixels, precision)
                    before = read(layer)
                    blur(layer, sigma_x=9, sigma_y=0, dither=True, space=space)
                    self.assertSame(read(layer), before)

    def test_higher_precisions_are_left_alone(self):
        for precision in (Precision.U16_NON_LINEAR, Precision.FLOAT_LINEAR):
            layers = [new_layer(PORTRAIT, precision) for _ in range(2)]
            blur(layers[0], 4)
            blur(layers[1], 4, dither=True)
            self.assertSame(read(layers[0]), read(layers[1]))

    def test_the_pattern_is_fixed_to_the_layer(self):
        whole = new_layer(PORTRAIT)
        blur(whole, 25, dither=True)
        effect = new_layer(PORTRAIT)
        blur(effect, 25, dither=True, editable=True)
        for name, view in every_view(effect.get_image()).items():
            self.assertSame(np.rint(255 * view[..., :3]), read(whole))

        moved = new_layer(PORTRAIT, canvas=(300, 300), offsets=(13, 21))
        select_rectangle(moved, (50, 60, 90, 70))
        blur(moved, 25, dither=True, surroundings=True)
        self.assertSame(read(moved)[39:109, 37:127], read(whole)[39:109, 37:127])

    def test_any_tone_curve_stays_right(self):
        fine, knots = np.linspace(0, 1, 20001), np.linspace(0, 1, 1024)
        table = np.rint(2000 * knots + 63535 * knots**3) / 65535
        kinked = np.rint(np.interp(knots, [0, 0.4, 0.6, 1], [0, 6000, 45000, 65535])) / 65535
        # babl takes any two tables with the same primaries for one, so the second is gray.
        curves = {
            "power": (profiles.wide_gamut(2.5), 3, fine, fine**2.5),
            "table": (profiles.wide_gamut(table), 3, knots, table),
            "kinked": (profiles.gray(kinked), 1, knots, kinked),
        }
        pixels = np.kron(self.random.uniform(0, 1, (3, 6, 3)), np.ones((40, 40, 1)))
        ways = [(Precision.U8_NON_LINEAR, True, 1), (Precision.U8_NON_LINEAR, False, 0.6)]
        for name, (data, channels, stored, light) in curves.items():
            for precision, dither, levels in [*ways, (Precision.U16_NON_LINEAR, False, 0.1)]:
                with self.subTest(name, precision=precision.value_nick, dither=dither):
                    layer = new_layer(pixels[..., :channels], precision)
                    before, profile = values(layer), Gimp.ColorProfile.new_from_icc_profile(data)
                    self.assertTrue(layer.get_image().set_color_profile(profile))
                    blur(layer, 3, dither=dither)
                    self.assertSame(values(layer)[20::40, 20::40], before[20::40, 20::40])
                    blurred = exact.gaussian(np.interp(before, stored, light), 3)
                    expected = np.interp(blurred, light, stored)
                    self.assertClose(values(layer), expected, levels * LEVEL)

    def test_the_canvas_shows_it(self):
        pixels = step([100 * LEVEL] * 3, [110 * LEVEL] * 3, 600)
        layer = new_layer(pixels)
        blur(layer, 100, dither=True, editable=True)
        self.assertSmooth(rendered(layer.get_image())[..., :3], exact.blur(pixels, 100, srgb=True))
