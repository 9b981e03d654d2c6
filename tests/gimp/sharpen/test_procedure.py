"""True Gaussian Sharpen in gimp-console."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    Status,
    apply,
    call_on,
    new_layer,
    rendered,
    values,
)
from support import exact
from support.blurs import at_its_best, richardson_lucy, softened
from support.editing import LEVEL, PORTRAIT, every_view, filtered, part, select_rectangle
from support.noises import compressed
from support.photographs import photograph, psnr

SHARPEN = "plug-in-truegauss-sharpen"
SOFT = softened(PORTRAIT, 1.2, 2, "linear")


class Sharpen(GimpTest):
    def test_restoring_colors_beats_richardson_lucy_at_its_best_by_one_and_a_half_decibels(self):
        gains = []
        for name, sigma, levels in ("astronaut", 0.8, 4), ("coffee", 1.4, 2), ("astronaut", 2, 3):
            clean = photograph(name)[40:300, 120:380]
            soft = softened(clean, sigma, levels, "perceptual")
            peer = at_its_best(richardson_lucy(soft, sigma, "perceptual"), clean)
            ours = filtered(SHARPEN, soft, sigma=sigma, space="perceptual")
            gains.append(psnr(ours, clean) - psnr(peer, clean))
        self.assertGreater(np.mean(gains), 1.5, gains)
        self.assertGreater(min(gains), 1, gains)

    def test_a_blur_of_light_is_best_undone_in_light(self):
        light, plain = (
            psnr(filtered(SHARPEN, SOFT, sigma=1.2, **way), PORTRAIT)
            for way in ({}, dict(space="perceptual"))
        )
        peer = at_its_best(richardson_lucy(SOFT, 1.2, "linear"), PORTRAIT)
        self.assertGreater(light, max(plain, psnr(peer, PORTRAIT)) + 1)

    def test_a_soft_jpeg_gains_more_than_by_richardson_lucy(self):
        clean = photograph("camera")[:300, 100:400]
        soft = compressed(exact.gaussian(clean, 1), 75)
        peer = at_its_best(richardson_lucy(soft, 1, "perceptual"), clean)
        ours = filtered(SHARPEN, soft, sigma=1, space="perceptual")
        self.assertGreater(psnr(ours, clean), psnr(peer, clean))

    def test_a_sharp_texture_never_gets_softer(self):
        texture = photograph("gravel")[:200, :200]
        for sigma in (0.01, 0.3, 0.5, 0.8):
            result = filtered(SHARPEN, texture, sigma=sigma)
            self.assertGreater(np.diff(result, axis=1).std(), 0.99 * np.diff(texture, axis=1).std())

    def test_unsharp_is_the_formula_to_a_level(self):
        light = exact.to_linear(PORTRAIT)
        for sigma, amount in (1, 1), (3, 10), (60, 0.5):
            expected = light + amount * (light - exact.gaussian(light, sigma))
            result = filtered(SHARPEN, PORTRAIT, method="unsharp", sigma=sigma, amount=amount)
            self.assertClose(result, exact.to_srgb(np.clip(expected, 0, 1)), LEVEL)

    def test_inverse_undoes_the_blur_in_doubles_with_its_opacity(self):
        pixels = self.random.uniform(0.2, 1, (50, 300, 4))
        for k in (0, 3):
            layer = new_layer(pixels, Precision.DOUBLE_LINEAR)
            apply("plug-in-truegauss-blur", layer, sigma_x=2, sigma_y=2, method="vyv", k=k)
            self.assertGreater(abs(values(layer) - pixels).max(), 0.3)
            apply(SHARPEN, layer, sigma=2, method="inverse", k=k)
            self.assertClose(values(layer), pixels, 1e-6)

    def test_an_effect_shows_everywhere_what_merging_gives_and_outlasts_a_crop(self):
        merged, layer = new_layer(SOFT), new_layer(SOFT)
        for each in (merged, layer):
            select_rectangle(each)
            apply(SHARPEN, each, sigma=1.2, editable=each is layer)
        self.assertGreater(abs(values(merged) - SOFT).max(), 0.05)
        for name, view in every_view(layer.get_image()).items():
            with self.subTest(name):
                self.assertClose(view[..., :3], values(merged), 1.01 * LEVEL)

        whole, window = new_layer(SOFT), (20, 30, 150, 120)
        apply(SHARPEN, whole, sigma=1.2, editable=True)
        before = rendered(whole.get_image())[part(window)]
        whole.get_image().crop(*window[2:], *window[:2])
        inner = np.s_[16:-16, 16:-16]
        self.assertGreater(psnr(rendered(whole.get_image())[inner], before[inner]), 48)

    def test_an_effect_whose_method_is_changed_takes_the_largest_sigma_that_it_can(self):
        layer = new_layer(SOFT[:40, :40])
        effect = Gimp.DrawableFilter.new(layer, "truegauss:sharpen", "")
        for name, value in dict(method="inverse", sigma=50.0, k=1).items():
            effect.get_config().set_property(name, value)
        layer.merge_filter(effect)
        expected = filtered(SHARPEN, SOFT[:40, :40], method="inverse", sigma=10, k=3)
        self.assertSame(values(layer), expected)

    def test_bad_arguments_are_named_and_change_nothing(self):
        layer = new_layer(SOFT)
        for name, arguments in [
            ("sigma", dict(sigma=11)),
            ("k", dict(method="inverse", k=2)),
            ("amount", dict(amount=-1)),
            ("method", dict(method="vyv")),
        ]:
            status, (message,) = call_on(SHARPEN, layer, **arguments)
            self.assertEqual(status, Status.CALLING_ERROR, name)
            self.assertIn(f"'{name}'", message)
        self.assertSame(values(layer), SOFT)
