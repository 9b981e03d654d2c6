"""Inputs on which blur tools fail their users, through the real GIMP."""

import numpy as np
from automation.scripting import Gimp, GimpTest, Precision, blur, new_layer, read, select, values
from support import exact, profiles
from support.suite import METHODS

FLOAT = Precision.FLOAT_LINEAR


def disc(color, background, side=72):
    y, x = np.mgrid[:side, :side]
    return np.where((np.hypot(x - 35, y - 37) < 14)[..., None], color, background).astype(float)


class EveryMethod(GimpTest):
    """Each layer holds several cases, since a call takes far longer than its pixels."""

    def each_method(self, pixels, sigma, precision=Precision.U8_NON_LINEAR, **arguments):
        for method in METHODS:
            layer = new_layer(pixels, precision)
            blur(layer, sigma, method=method, **arguments)
            yield method, read(layer)

    def test_flat_200_stays_200_and_opaque(self):
        flat = np.full((33, 47, 4), [200 / 255] * 3 + [1])
        for sigma in (0.1, 6, 1500):
            for method, result in self.each_method(flat, sigma):
                self.assertTrue(np.all(result == [200, 200, 200, 255]), (method, sigma))

    def test_faint_pixels_keep_their_color_and_hidden_green_stays_hidden(self):
        color = np.array([0x62, 0x1D, 0xE9])
        for method, result in self.each_method(disc([*color / 255, 1], [0, 1, 0, 0]), 4):
            with self.subTest(method):
                visible = result[result[..., 3] > 0]
                self.assertLessEqual(visible[:, 3].min(), 2)
                self.assertClose(visible[:, :3], color, 1)

    def test_sigma_zero_keeps_every_bit(self):
        pixels = self.random.random((20, 20, 4))
        pixels[5:, :, 3] = 0
        for precision in (Precision.U8_NON_LINEAR, Precision.U32_NON_LINEAR):
            layer = new_layer(pixels, precision)
            before = read(layer)
            blur(layer, 0, method="deriche", published=True)
            self.assertSame(read(layer), before)

    def test_a_small_sigma_is_neither_black_nor_nan(self):
        impulse = np.zeros((81, 81, 1))
        impulse[40, 40] = 1
        for method, result in self.each_method(impulse, 0.3, FLOAT):
            with self.subTest(method):
                self.assertAlmostEqual(float(result.sum()), 1, delta=1e-5)
                self.assertGreater(result[40, 40, 0], 0.5)
                if method == "auto":
                    variance = result.sum(axis=(0, 2)) @ np.arange(-40, 41) ** 2
                    self.assertAlmostEqual(variance, 0.09, delta=1e-6)

    def test_non_finite_samples_are_missing_data(self):
        flat = np.full((70, 300, 4), [0.25, 0.5, 0.75, 1])
        holed = flat.copy()
        holed[9, 9, 0], holed[69, 299, 3], holed[30, 150, 1] = np.nan, np.inf, -np.inf
        for method, result in self.each_method(holed, 2, FLOAT):
            with self.subTest(method):
                self.assertClose(result, flat, 1e-5)

    def test_floats_are_not_clipped_and_leave_no_trail(self):
        line = np.full((3, 900, 1), -2.0)
        line[:, 50] = 1e4
        for method, result in self.each_method(line, 3, FLOAT):
            with self.subTest(method):
                self.assertGreater(result[1, 50, 0], 1000)
                self.assertClose(result[:, 200:], -2, 1e-3)

    def test_a_mirrored_edge_does_not_reach_the_other(self):
        pixels = np.zeros((8, 200, 3))
        pixels[:, -1] = 1
        for method, result in self.each_method(pixels, 5):
            self.assertTrue(np.all(result[:, :100] == 0) and np.all(result[:, -1] > 0), method)

    def test_within_selection_takes_nothing_from_outside(self):
        y, x = np.mgrid[:60, :60]
        blue = x > y
        pixels = np.where(blue[..., None], [0, 0, 1], [1, 0, 0])
        for method in METHODS:
            with self.subTest(method):
                layer = new_layer(pixels)
                select(layer.get_image(), blue)
                blur(layer, 6, method=method, within_selection=True)
                self.assertSame(values(layer), pixels)


class Sizes(GimpTest):
    def test_images_smaller_than_the_kernel(self):
        for height, width in ((1, 1), (500, 1), (2, 3)):
            for boundary in exact.MODES:
                with self.subTest(width=width, height=height, boundary=boundary):
                    pixels = self.random.random((height, width, 3))
                    layer = new_layer(pixels, FLOAT)
                    blur(layer, 250, boundary=boundary)
                    self.assertClose(values(layer), exact.blur(pixels, 250, None, boundary), 1e-4)

    def test_an_awkward_size(self):
        # The product of two profiles blurs to the product of their blurs.
        across, down = self.random.random((1, 4001, 1)), self.random.random((2999, 1, 1))
        for method, sigma in (("auto", 3), ("dct", 700)):
            with self.subTest(method):
                layer = new_layer(across * down, Precision.U16_LINEAR)
                blur(layer, sigma, method=method)
                expected = exact.gaussian(across, sigma, 0) * exact.gaussian(down, 0, sigma)
                self.assertClose(values(layer), expected, 1e-4)


class Color(GimpTest):
    def test_red_meets_green_without_a_dark_seam(self):
        pixels = np.zeros((10, 80, 3))
        pixels[:, :40, 0] = pixels[:, 40:, 1] = 1
        layer = new_layer(pixels, Precision.U16_NON_LINEAR)
        blur(layer, 6)
        self.assertClose(exact.to_linear(values(layer)).sum(axis=2), 1, 1e-3)

    def test_the_images_own_profile_is_used_and_kept(self):
        gamma = 1.8
        for channels, data in ((3, profiles.wide_gamut(gamma)), (1, profiles.gray(gamma))):
            with self.subTest(channels=channels):
                pixels = self.random.uniform(0.1, 1, (40, 120, channels))
                # Far outside sRGB.
                pixels[:, 60:] = np.array([0, 230, 26])[-channels:] / 255
                layer = new_layer(pixels)
                pixels = values(layer)
                image = layer.get_image()
                self.assertTrue(
                    image.set_color_profile(Gimp.ColorProfile.new_from_icc_profile(data))
                )

                blur(layer, 3)
                expected = exact.gaussian(pixels**gamma, 3) ** (1 / gamma)
                self.assertClose(values(layer), expected, 1 / 255)
                self.assertSame(values(layer)[:, 80:], pixels[:, 80:])
                self.assertEqual(bytes(image.get_color_profile().get_icc_profile()), data)


class Opacity(GimpTest):
    def test_keep_alpha_blurs_color_alone(self):
        pixels = self.random.random((50, 60, 4))
        pixels[:20, :, 3] = 0
        layer = new_layer(pixels, FLOAT)
        before = read(layer)
        blur(layer, 2, keep_alpha=True, tolerance=1e-6)
        self.assertSame(read(layer)[..., 3], before[..., 3])
        self.assertClose(values(layer)[20:, :, :3], exact.blur(pixels, 2)[20:, :, :3], 1e-5)
        self.assertSame(read(layer)[:5], before[:5])

    def test_expand_grows_the_layer_around_the_blur(self):
        for sigma in (3, 30):
            with self.subTest(sigma=sigma):
                pixels = self.random.random((20, 30, 4))
                layer = new_layer(pixels, FLOAT, canvas=(100, 100), offsets=(40, 7))
                blur(layer, sigma_x=sigma, sigma_y=1, boundary="zero", expand=True)
                _, x, y = layer.get_offsets()
                left, top = 40 - x, 7 - y
                self.assertTrue(left >= 3.5 * sigma and top >= 3, (left, top))
                padded = np.pad(pixels, ((top, top), (left, left), (0, 0)))
                expected, result = exact.blur(padded, sigma, 1, "zero"), values(layer)
                self.assertClose(result * result[..., 3:], expected * expected[..., 3:], 2e-4)

    def test_expand_needs_a_zero_boundary_and_a_layer_that_may_grow(self):
        hindrances = {
            "mirror": lambda layer: None,
            "selection": lambda layer: select(layer.get_image(), np.eye(20)),
            "position": lambda layer: layer.set_lock_position(True),
            "alpha": lambda layer: layer.set_lock_alpha(True),
        }
        for name, hinder in hindrances.items():
            layer = new_layer(np.ones((20, 20, 4)))
            hinder(layer)
            blur(layer, 3, expand=True, boundary="mirror" if name == "mirror" else "zero")
            self.assertEqual(read(layer).shape, (20, 20, 4), name)
