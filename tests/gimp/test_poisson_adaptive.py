"""Poisson Blur and Scale-Adaptive Smoothing in gimp-console."""

from pathlib import Path

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    Status,
    apply,
    call_on,
    load,
    new_layer,
    read,
    rendered,
    values,
)
from poisson import expected
from skimage import data
from support import exact
from support.photographs import NAMES, estimated_noise, photograph, psnr, with_noise

POISSON, ADAPTIVE = "plug-in-truegauss-poisson", "plug-in-truegauss-adaptive"
SMOOTHERS = [(POISSON, {}), (ADAPTIVE, {"noise": 0.05}), (ADAPTIVE, {"mode": "select"})]
FLOAT = Precision.FLOAT_LINEAR
FROZEN = Path(__file__).parent / "frozen"


def filtered(name, pixels, precision=Precision.U8_NON_LINEAR, **arguments):
    layer = new_layer(pixels, precision)
    apply(name, layer, **arguments)
    return values(layer)


class Poisson(GimpTest):
    def test_the_blur_mixes_light_at_every_boundary(self):
        pixels = data.astronaut()[100:147, 200:261, :1] / 255
        for boundary in exact.MODES:
            with self.subTest(boundary=boundary):
                blurred = expected.lowpass(exact.to_linear(pixels), 1.5, boundary)
                result = filtered(POISSON, pixels, scale=1.5, boundary=boundary)
                self.assertClose(result, exact.to_srgb(blurred), 1 / 255)

    def test_every_output_with_gain_and_centering(self):
        pixels = self.random.uniform(0, 1, (23, 31, 3))
        for output, value in expected.monogenic(pixels, 3, 0.25).items():
            for centered in (False, True):
                with self.subTest(output=output, centered=centered):
                    settings = dict(output=output, scale=3, ratio=0.25, gain=2, centered=centered)
                    result = filtered(POISSON, pixels, Precision.DOUBLE_LINEAR, **settings)
                    offset = 0.5 * (centered and output != "amplitude")
                    self.assertClose(result, 2 * value + offset, 1e-10)

    def test_an_effect_follows_a_change_far_away(self):
        layer = new_layer(np.zeros((40, 700, 3)), FLOAT)
        image = layer.get_image()
        apply(POISSON, layer, scale=60, editable=True)
        rendered(image)
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 0, 0, 30, 40)
        layer.edit_fill(Gimp.FillType.WHITE)
        Gimp.Selection.none(image)
        self.assertClose(rendered(image)[..., :3], expected.lowpass(values(layer), 60), 1e-5)

    def test_a_mask_is_filtered_as_stored(self):
        layer = new_layer(self.random.uniform(0, 1, (20, 30, 1)))
        mask = layer.create_mask(Gimp.AddMaskType.COPY)
        layer.add_mask(mask)
        before = values(mask)
        apply(POISSON, mask)
        self.assertClose(values(mask), expected.lowpass(before, 2), 0.6 / 255)


class Adaptive(GimpTest):
    def test_it_beats_the_best_gaussian_and_noise_reduction_by_half_a_decibel(self):
        for clean in (data.camera()[80:240, 160:320, None], data.astronaut()[40:200, 140:300]):
            clean = clean / 255
            for levels in (10, 30):
                with self.subTest(channels=clean.shape[2], levels=levels):
                    noisy = with_noise(clean, levels)
                    peers = [exact.gaussian(noisy, sigma) for sigma in np.arange(0.3, 1.7, 0.1)]
                    peers += [self.noise_reduction(noisy, rounds) for rounds in (1, 2, 3, 5, 8)]
                    best = max(psnr(peer, clean) for peer in peers)
                    self.assertGreater(psnr(filtered(ADAPTIVE, noisy), clean), best + 0.5)

    def test_the_noise_of_photographs_is_estimated_within_15_percent(self):
        for name in NAMES:
            for levels in (20, 30):
                found = estimated_noise(with_noise(photograph(name), levels))
                self.assertAlmostEqual(found / levels, 1, delta=0.15, msg=name)

    def noise_reduction(self, pixels, iterations):
        layer = new_layer(pixels)
        effect = Gimp.DrawableFilter.new(layer, "gegl:noise-reduction", "peer")
        effect.get_config().set_property("iterations", iterations)
        layer.merge_filter(effect)
        return values(layer)

    def test_the_index_is_dark_and_the_sparse_output_bright_at_an_edge_alone(self):
        step = with_noise(np.tile(np.repeat([0.3, 0.7], 150), (60, 1))[..., None], 10)
        index = filtered(ADAPTIVE, step, output="index")
        self.assertEqual(index[:, 149:151].max(), 0)
        self.assertEqual(np.median(index[:, :40]), 1)
        sparse = filtered(ADAPTIVE, step, output="sparse")
        self.assertGreater(sparse[:, 149:151].min(), 0.2)
        self.assertLess(np.mean(sparse[:, :140] > 0), 0.1)

    def test_an_effect_shows_what_merging_gives(self):
        noisy = with_noise(data.coffee()[:90, :420] / 255, 20)
        layer = new_layer(noisy)
        apply(ADAPTIVE, layer, editable=True)
        self.assertSame(values(layer), noisy)
        shown = rendered(layer.get_image())[..., :3]
        self.assertClose(shown, filtered(ADAPTIVE, noisy), 1.01 / 255)


class Cases(GimpTest):
    def test_flat_200_stays_200_and_opaque(self):
        cases = SMOOTHERS + [(POISSON, {"scale": scale}) for scale in (0.1, 1500)]
        for name, arguments in cases:
            for shape in ((1, 1), (500, 1), (2, 3), (53, 67)):
                with self.subTest(name=name, shape=shape, **arguments):
                    pixels = np.full((*shape, 4), [200 / 255] * 3 + [1])
                    self.assertSame(filtered(name, pixels, **arguments), pixels)

    def test_a_disc_keeps_its_colour_over_hidden_green(self):
        colour = np.array([0x62, 0x1D, 0xE9]) / 255
        inside = np.hypot(*np.ogrid[-30:30, -30:30])[..., None] < 12
        pixels = np.where(inside, [*colour, 1], [0, 1, 0, 0])
        for name, arguments in SMOOTHERS + [(POISSON, {"scale": 0.3})]:
            with self.subTest(name=name, **arguments):
                result = filtered(name, pixels, **arguments)
                self.assertClose(result[result[..., 3] > 0, :3], colour, 1.01 / 255)

    def test_scale_0_changes_no_bit(self):
        pixels = self.random.uniform(0, 1, (9, 9, 4)).round(1)
        for name, scale in ((POISSON, "scale"), (ADAPTIVE, "max_scale")):
            layer = new_layer(pixels, Precision.U16_NON_LINEAR)
            before = read(layer)
            apply(name, layer, **{scale: 0})
            self.assertSame(read(layer), before)

    def test_a_missing_pixel_is_filled(self):
        for name, arguments in SMOOTHERS:
            for missing in (np.nan, np.inf):
                with self.subTest(name=name, missing=missing, **arguments):
                    pixels = np.full((30, 40, 3), 0.25)
                    pixels[7, 9] = missing
                    self.assertClose(filtered(name, pixels, FLOAT, **arguments), 0.25, 1e-5)

    def test_only_the_selection_changes_on_a_layer_at_an_offset(self):
        pixels = with_noise(np.full((60, 80, 3), 0.5), 20)
        for name, arguments in SMOOTHERS:
            with self.subTest(name=name, **arguments):
                layer = new_layer(pixels, canvas=(50, 40), offsets=(-10, -5))
                layer.get_image().select_rectangle(Gimp.ChannelOps.REPLACE, 5, 5, 40, 30)
                apply(name, layer, **arguments)
                wanted = pixels.copy()
                wanted[10:40, 15:55] = filtered(name, pixels[10:40, 15:55], **arguments)
                self.assertSame(values(layer), wanted)
                self.assertLess(wanted[10:40, 15:55].std(), 0.7 * pixels.std())

    def test_a_profile_and_its_flat_colour_are_kept(self):
        for name, arguments in SMOOTHERS:
            layer = new_layer(np.full((20, 20, 3), [0, 240 / 255, 20 / 255]))
            image, before = layer.get_image(), read(layer)
            image.set_color_profile(Gimp.ColorProfile.new_rgb_adobe())
            apply(name, layer, **arguments)
            self.assertSame(read(layer), before)
            self.assertTrue(image.get_color_profile().is_equal(Gimp.ColorProfile.new_rgb_adobe()))

    def test_a_bad_argument_is_named_and_changes_nothing(self):
        layer = new_layer(self.random.uniform(0, 1, (9, 9, 3)))
        before = read(layer)
        for name, argument, value in [
            (POISSON, "scale", 1501),
            (POISSON, "ratio", -0.1),
            (POISSON, "output", "energy"),
            (ADAPTIVE, "levels", 0),
            (ADAPTIVE, "noise", 20),
            (ADAPTIVE, "max-scale", 33),
        ]:
            status, (message,) = call_on(name, layer, **{argument: value})
            self.assertEqual(status, Status.CALLING_ERROR, argument)
            self.assertIn(f"'{argument}'", message)
        self.assertSame(read(layer), before)


class Frozen(GimpTest):
    def open(self, name, stored):
        """The stored layer's pixels, and what its effect makes of them."""
        image = load(FROZEN / f"{name}.xcf")
        (layer,) = image.get_layers()
        (effect,) = layer.get_filters()
        self.assertEqual(effect.get_operation_name(), f"truegauss:{name}")
        self.assertEqual({key: effect.get_config().get_property(key) for key in stored}, stored)
        return values(layer), rendered(image)[..., :3]

    def test_the_stored_poisson_blur_opens_whole(self):
        stored = {
            "output": "riesz-y", "scale": 3.5, "ratio": 0.25, "boundary": "wrap",
            "space": "perceptual", "gain": 4.0, "centered": False,
        }  # fmt: skip
        pixels, shown = self.open("poisson", stored)
        riesz = expected.monogenic(pixels, 3.5, 0.25, "wrap")["riesz-y"]
        self.assertClose(shown, np.clip(4 * riesz, 0, 1), 0.6 / 255)

    def test_the_stored_adaptive_smoothing_opens_whole(self):
        stored = {
            "output": "sparse", "mode": "select", "max-scale": 1.0, "levels": 2, "noise": 2**-10,
            "threshold": 0.5, "median": False, "boundary": "wrap", "space": "linear",
        }  # fmt: skip
        pixels, shown = self.open("adaptive", stored)
        fine, coarse = (
            expected.monogenic(exact.to_linear(pixels), scale, ratio, "wrap")["amplitude"]
            for scale, ratio in ((0.5, 0), (1, 0.5))
        )
        is_maximum = np.sum(fine**2 - coarse**2, axis=2, keepdims=True) >= 0
        self.assertClose(shown, exact.to_srgb(np.minimum(4 * fine * is_maximum, 1)), 0.6 / 255)
