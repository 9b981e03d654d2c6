"""`space` means the same under every color profile, and no curve clips or shifts a color."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    apply,
    blur,
    new_layer,
    rendered,
    select,
    values,
)
from support import exact, profiles
from support.editing import (
    FILTERS,
    LEVEL,
    PORTRAIT,
    merge_operation,
    reopen,
    run,
    select_rectangle,
)

PHOTO = PORTRAIT[60:124, 60:140]
SMOOTHING = ("blur", "poisson", "adaptive", "variable", "sharpen")

LINEAR = profiles.wide_gamut(1)
POWER = profiles.wide_gamut(2.2)
# babl inverts it at steps of 1/1023 in light, the first of which is at level 16.
STEEP_TABLE = profiles.wide_gamut(np.linspace(0, 1, 1024) ** 2.5, variant=11)
# Rec. 709's curve.
FORMULA = profiles.wide_gamut(profiles.Formula(1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081))

OUT_OF_RANGE = np.full((24, 32, 3), (4, -0.05, 0.5))
SHADOWS = np.full((24, 32, 3), (5, 9, 14)) / 255


def layer_with(profile, pixels, precision):
    layer = new_layer(pixels, precision)
    layer.get_image().set_color_profile(Gimp.ColorProfile.new_from_icc_profile(profile))
    return layer


def select_ellipse(layer):
    layer.get_image().select_ellipse(Gimp.ChannelOps.REPLACE, 3, 2, 24, 18)


class LinearProfile(GimpTest):
    LIGHT = exact.to_linear(PHOTO)

    def test_a_perceptual_blur_mixes_values_with_the_curve_of_srgb(self):
        bounds = {"U16_LINEAR": 1 / 65535, "U16_NON_LINEAR": 1 / 65535, "HALF_LINEAR": 2**-11}
        bounds |= {"FLOAT_LINEAR": 1e-6, "FLOAT_NON_LINEAR": 1e-6, "DOUBLE_NON_LINEAR": 1e-9}
        for precision, bound in bounds.items():
            with self.subTest(precision):
                layer = layer_with(LINEAR, self.LIGHT, getattr(Precision, precision))
                expected = exact.to_linear(exact.blur(exact.to_srgb(values(layer)), 3))
                blur(layer, 3, space="perceptual")
                self.assertClose(values(layer), expected, bound)

    def test_every_filter_gives_what_it_does_under_that_curve(self):
        """Gray leaves the primaries out of it. The bound is for babl's floats, which the denoiser
        and sharpening amplify."""
        light = self.LIGHT[..., 1:2]
        for name in FILTERS:
            with self.subTest(name):
                expected = new_layer(light, Precision.FLOAT_LINEAR)
                layer = layer_with(profiles.gray(1), light, Precision.FLOAT_LINEAR)
                for each in (expected, layer):
                    run(name, each, space="perceptual")
                self.assertClose(values(layer), values(expected), 1e-4)

    def test_so_do_scale_space_layers(self):
        layer = layer_with(LINEAR, self.LIGHT, Precision.FLOAT_LINEAR)
        arguments = dict(kind="stack", sigma=3, space="perceptual")
        (group,) = apply("plug-in-truegauss-layers", layer, **arguments)
        expected = exact.to_linear(exact.blur(PHOTO, 3))
        self.assertClose(values(group.get_children()[0]), expected, 1e-6)

    def test_any_other_profile_lends_its_own_curve(self):
        for profile in (profiles.wide_gamut(1.8), STEEP_TABLE):
            layer = layer_with(profile, PHOTO, Precision.FLOAT_NON_LINEAR)
            blur(layer, 3, space="perceptual")
            self.assertClose(values(layer), exact.blur(PHOTO, 3), 1e-6)

    def test_an_effect_is_the_same_once_an_image_that_was_made_gray_is_reopened(self):
        """GIMP gives that image a linear profile, which its layers only get from the file."""
        layer = new_layer(self.LIGHT, Precision.FLOAT_LINEAR)
        image = layer.get_image()
        image.convert_grayscale()
        expected = exact.to_linear(exact.blur(exact.to_srgb(values(layer)), 3))
        blur(layer, 3, space="perceptual", editable=True)
        for shown in (image, reopen(image)):
            self.assertClose(rendered(shown)[..., :1], expected, 1e-5)

    def test_an_estimate_of_noise_that_0_2_0_made_in_light_is_made_again(self):
        """That release kept what it measured in light under the name of perceptual values."""
        clean = np.full((64, 80, 1), 0.1)
        light = exact.to_linear(clean + self.random.normal(0, 0.02, clean.shape))
        layer = layer_with(profiles.gray(1), light, Precision.FLOAT_LINEAR)
        run("adaptive", layer, noise=0, space="linear", editable=True)
        (effect,) = layer.get_filters()
        config = effect.get_config()
        as_saved = config.get_property("measured-noise").replace("linear", "perceptual")
        config.set_property("space", "perceptual")

        def noise_left(measured):
            config.set_property("measured-noise", measured)
            effect.update()
            return np.std(exact.to_srgb(rendered(layer.get_image())[..., 0]))

        self.assertLess(noise_left(as_saved), 0.005)
        self.assertEqual(config.get_property("measured-noise"), as_saved)
        # The same figures are believed if this release says that they are of perceptual values.
        self.assertGreater(noise_left(as_saved + " curved"), 0.015)


class Range(GimpTest):
    # The precision, and the space for which that needs the profile's curve.
    CASES = (("FLOAT_NON_LINEAR", "linear"), ("FLOAT_LINEAR", "perceptual"))
    CURVES = {"power": POWER, "table": STEEP_TABLE, "formula": FORMULA}

    def layers(self, cases=CASES):
        for curve, profile in self.CURVES.items():
            for precision, space in cases:
                layer = layer_with(profile, OUT_OF_RANGE, getattr(Precision, precision))
                yield layer, space, self.subTest(curve, precision=precision)

    def test_flat_floats_stay_in_every_precision(self):
        kinds = ("HALF", "FLOAT", "DOUBLE")
        cases = [(name.replace("FLOAT", to), space) for name, space in self.CASES for to in kinds]
        for layer, space, case in self.layers(cases + [("FLOAT_PERCEPTUAL", "perceptual")]):
            with case:
                before = values(layer)
                merge_operation(layer, "blur", space=space)
                self.assertClose(values(layer), before, 1e-5)

    def test_they_stay_under_every_filter(self):
        for name in SMOOTHING:
            with self.subTest(name):
                layer = layer_with(STEEP_TABLE, OUT_OF_RANGE, Precision.FLOAT_NON_LINEAR)
                run(name, layer, space="linear")
                self.assertClose(values(layer), OUT_OF_RANGE, 1e-4)

    def test_they_stay_in_and_around_a_selection(self):
        for layer, space, case in self.layers():
            with case:
                select_ellipse(layer)
                blur(layer, 3, space=space)
                self.assertClose(values(layer), OUT_OF_RANGE, 1e-5)

    def test_they_stay_under_stacked_effects(self):
        """The image is linear, since GIMP itself clips a canvas that has the curve."""
        for layer, space, case in self.layers(self.CASES[1:]):
            with case:
                blur(layer, 3, space=space, editable=True)
                blur(layer, 2, space=space, editable=True)
                self.assertClose(rendered(layer.get_image())[..., :3], OUT_OF_RANGE, 1e-5)

    def test_an_export_keeps_them_under_an_effect_in_any_space(self):
        for space in ("linear", "stored"):
            for layer, _, case in self.layers(self.CASES[:1]):
                with case:
                    blur(layer, 3, space=space, editable=True)
                    layer.merge_filters()
                    self.assertClose(values(layer), OUT_OF_RANGE, 1e-5)

    def test_a_soft_selection_mixes_light_as_gimp_does(self):
        share = np.rint(np.clip(np.mgrid[:70, :90][1] / 30 - 1, 0, 1) * 255) / 255
        layer = layer_with(POWER, PHOTO, Precision.FLOAT_NON_LINEAR)
        layer.get_image().resize(90, 70, 7, 4)
        select(layer.get_image(), share)
        blur(layer, 3, space="perceptual", surroundings=True)
        share, gamma = share[4:68, 7:87, None], round(2.2 * 256) / 256
        light = (1 - share) * PHOTO**gamma + share * exact.blur(PHOTO, 3) ** gamma
        self.assertClose(values(layer), light ** (1 / gamma), 1e-5)

    def test_they_stay_in_scale_space_layers(self):
        layer = layer_with(POWER, OUT_OF_RANGE, Precision.FLOAT_NON_LINEAR)
        (group,) = apply("plug-in-truegauss-layers", layer, kind="stack", sigma=3)
        self.assertClose(values(group.get_children()[0]), OUT_OF_RANGE, 1e-5)


class FlatShadows(GimpTest):
    def new_layer(self, pixels=SHADOWS):
        return layer_with(STEEP_TABLE, pixels, Precision.U8_NON_LINEAR)

    def test_they_stay_in_and_around_a_selection_under_every_filter(self):
        for name in SMOOTHING:
            with self.subTest(name):
                layer = self.new_layer()
                select_ellipse(layer)
                run(name, layer, space="linear")
                self.assertSame(values(layer), SHADOWS)

    def test_they_stay_under_locked_alpha(self):
        pixels = np.dstack([SHADOWS, np.ones(SHADOWS.shape[:2])])
        layer = self.new_layer(pixels)
        layer.set_lock_alpha(True)
        blur(layer, 3)
        self.assertSame(values(layer), pixels)

    def test_they_stay_where_gimps_own_tool_blurs_a_selection(self):
        for space in ("linear", "perceptual"):
            layer = self.new_layer()
            select_rectangle(layer, (3, 2, 24, 18))
            merge_operation(layer, "blur", space=space)
            self.assertSame(values(layer), SHADOWS)

    def test_they_stay_under_stacked_effects(self):
        layer = self.new_layer()
        for space in ("linear", "perceptual", "linear"):
            blur(layer, 3, space=space, editable=True)
            self.assertSame(rendered(layer.get_image())[..., :3], SHADOWS)

    def test_an_effect_shows_what_a_merge_stores(self):
        merged, layer = self.new_layer(PHOTO / 4), self.new_layer(PHOTO / 4)
        blur(merged, 2)
        blur(layer, 2, editable=True)
        self.assertClose(rendered(layer.get_image())[..., :3], values(merged), 1.001 * LEVEL)
