"""The default blur is as exact as the layer's precision, and `stored` filters its own numbers."""

import numpy as np
from automation.scripting import Gimp, GimpTest, Precision, apply, blur, new_layer, rendered, values
from support import exact
from support.editing import FILTERS, PORTRAIT, reopen, run

SIGMAS = (0.8, 1.3, 3, 5, 12, 40)


class Exactness(GimpTest):
    def test_16_bits_are_within_one_level(self):
        blocks = np.kron(self.random.integers(0, 2, (5, 6, 3)), np.ones((60, 60, 1)))
        for precision in (Precision.U16_LINEAR, Precision.U16_NON_LINEAR):
            for sigma in SIGMAS:
                with self.subTest(precision=precision, sigma=sigma):
                    layer = new_layer(blocks, precision)
                    blur(layer, sigma)
                    has_curve = precision == Precision.U16_NON_LINEAR
                    expected = exact.blur(blocks, exact.width_for(sigma), srgb=has_curve)
                    self.assertClose(values(layer), expected, 1 / 65535)

    def test_32_bits_are_within_one_level(self):
        blocks = np.kron(self.random.integers(0, 2, (5, 6, 1)), np.ones((60, 60, 1)))
        for sigma in (3, 12):
            layer = new_layer(blocks, Precision.U32_LINEAR)
            blur(layer, sigma)
            self.assertClose(values(layer), exact.blur(blocks, sigma), 1 / (2**32 - 1))

    def test_wide_samples_with_a_curve_are_mixed_as_light(self):
        """The bounds are a step of the type, or the tolerance times the curve's slope."""
        bounds = {"HALF": 2**-11, "U32": 2**-32 + 13e-11, "DOUBLE": 13e-11}
        blocks = np.kron(self.random.random((4, 5, 4)) ** 3, np.ones((40, 40, 1)))
        blocks[..., 3] = 1 - blocks[..., 3] / 2
        for kind, bound in bounds.items():
            for channels in (1, 2, 3, 4):
                with self.subTest(kind=kind, channels=channels):
                    pixels = blocks[..., :channels] if channels % 2 else blocks[..., -channels:]
                    layer = new_layer(pixels, getattr(Precision, f"{kind}_NON_LINEAR"))
                    expected = exact.blur(values(layer), 3, srgb=True)
                    blur(layer, 3)
                    self.assertClose(values(layer), expected, bound)

    def test_doubles_with_a_curve_are_not_clipped(self):
        blocks = np.kron([[[-2], [0.5], [1.7], [40]]], np.ones((8, 40, 1)))
        layer = new_layer(blocks, Precision.DOUBLE_NON_LINEAR)
        blur(layer, 3)
        self.assertClose(values(layer), exact.blur(blocks, 3, srgb=True), 1e-6)

    def test_a_bright_light_stays_round(self):
        def displayed(light):
            return 255 * exact.to_srgb(np.clip(light, 0, 1))

        for precision in (Precision.HALF_LINEAR, Precision.FLOAT_LINEAR, Precision.DOUBLE_LINEAR):
            for side in (3, 60):
                for sigma in SIGMAS:
                    with self.subTest(precision=precision, side=side, sigma=sigma):
                        night = np.full((400, 400, 1), 0.01)
                        night[170 : 170 + side, 170 : 170 + side] = 50000
                        layer = new_layer(night, precision)
                        expected = exact.blur(values(layer), sigma)
                        blur(layer, sigma)
                        self.assertClose(displayed(values(layer)), displayed(expected), 2)

    def test_an_effect_follows_the_precision_and_keeps_its_default_tolerance(self):
        blocks = np.kron(self.random.integers(0, 2, (4, 4, 3)), np.ones((60, 60, 1)))
        layer = new_layer(blocks, Precision.U8_LINEAR)
        blur(layer, 5, editable=True)
        layer.get_image().convert_precision(Precision.FLOAT_LINEAR)
        image = reopen(layer.get_image())
        (effect,) = image.get_layers()[0].get_filters()
        self.assertAlmostEqual(effect.get_config().get_property("tolerance"), 1e-4)
        self.assertClose(rendered(image)[..., :3], exact.blur(blocks, 5), 1e-6)

    def test_any_other_tolerance_is_taken_as_given(self):
        step = np.kron([[[0], [1]]], np.ones((8, 60, 1)))
        layer = new_layer(step, Precision.FLOAT_LINEAR)
        blur(layer, 3, tolerance=0.01)
        self.assertTrue(1e-4 < abs(values(layer) - exact.blur(step, 3)).max() < 0.01)

    def test_a_stack_of_layers_is_as_exact(self):
        step = np.kron([[[0], [1]]], np.ones((8, 60, 1)))
        layer = new_layer(step, Precision.U16_LINEAR)
        (group,) = apply("plug-in-truegauss-layers", layer, kind="stack", sigma=3)
        self.assertClose(values(group.get_children()[0]), exact.blur(step, 3), 1 / 65535)


class Stored(GimpTest):
    PRECISIONS = (Precision.FLOAT_LINEAR, Precision.FLOAT_NON_LINEAR, Precision.FLOAT_PERCEPTUAL)

    def layers(self, pixels):
        for precision in self.PRECISIONS:
            for profile in (None, Gimp.ColorProfile.new_rgb_adobe()):
                layer = new_layer(pixels, precision)
                if profile:
                    layer.get_image().set_color_profile(profile)
                yield layer

    def test_the_blur_mixes_the_numbers_that_the_layer_holds(self):
        for layer in self.layers(PORTRAIT):
            before = values(layer)
            blur(layer, 4, space="stored")
            self.assertClose(values(layer), exact.blur(before, 4), 1e-5)

    def test_so_does_every_filter(self):
        for name in FILTERS:
            # Restoring expects other noise in light than in mere numbers.
            own = dict(method="unsharp") if name == "sharpen" else {}
            linear = new_layer(PORTRAIT, Precision.FLOAT_LINEAR)
            run(name, linear, space="linear", **own)
            for precision in self.PRECISIONS:
                with self.subTest(name=name, precision=precision):
                    layer = new_layer(PORTRAIT, precision)
                    run(name, layer, space="stored", **own)
                    self.assertClose(values(layer), values(linear), 1e-5)

    def test_so_does_an_effect_after_one_that_works_in_linear_light(self):
        layer = new_layer(PORTRAIT, Precision.FLOAT_NON_LINEAR)
        blur(layer, 1.5, editable=True, space="linear")
        blur(layer, 4, editable=True, space="stored")
        expected = exact.blur(exact.blur(PORTRAIT, 1.5, srgb=True), 4)
        self.assertClose(rendered(layer.get_image())[..., :3], expected, 1e-4)

    def test_so_do_scale_space_layers(self):
        layer = new_layer(PORTRAIT, Precision.FLOAT_NON_LINEAR)
        (group,) = apply("plug-in-truegauss-layers", layer, kind="stack", sigma=3, space="stored")
        self.assertClose(values(group.get_children()[0]), exact.blur(PORTRAIT, 3), 1e-5)
