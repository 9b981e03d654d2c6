"""Scale-Adaptive Smoothing in gimp-console."""

import numpy as np
from automation.scripting import Gimp, GimpTest, apply, new_layer, rendered, values
from skimage import data
from support import exact, noises, poisson
from support.editing import filtered
from support.photographs import NAMES, estimated_noise, photograph, psnr, with_noise
from support.stored import StoredEffectTest

ADAPTIVE = "plug-in-truegauss-adaptive"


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

    def test_white_noise_is_removed_as_well_as_when_its_level_is_given(self):
        for name, levels in ("coffee", 10), ("motorcycle_left", 25), ("camera", 15):
            clean = photograph(name)
            estimated, told = (
                psnr(filtered(ADAPTIVE, with_noise(clean, levels), noise=noise), clean)
                for noise in (0, levels / 255)
            )
            self.assertGreater(estimated, told - 0.15, name)

    def test_coarse_noise_is_removed_as_well_as_with_the_best_given_level(self):
        clean = photograph("coffee")[:384, 100:484]
        noisy, small = with_noise(clean, 15), np.s_[96:288, 96:288]
        cases = {
            "demosaiced": (noises.demosaiced(noisy, False), noises.demosaiced(clean, False)),
            "compressed": (noises.compressed(noisy, 80), clean),
            "enlarged": (noises.resized(noisy[small], 2), noises.resized(clean[small], 2)),
        }
        for name, (pixels, truth) in cases.items():
            pixels = noises.in_8_bits(pixels)
            estimated, *given = (
                psnr(filtered(ADAPTIVE, pixels, noise=levels / 255), truth)
                for levels in (0, 10, 13, 17, 21, 26, 32)
            )
            self.assertGreater(estimated, max(given) - 0.2, name)

    def test_a_clean_photograph_changes_by_less_than_a_level(self):
        for name in ("gravel", "astronaut", "camera", "motorcycle_left"):
            change = filtered(ADAPTIVE, photograph(name)) - photograph(name)
            self.assertLess(255 * np.sqrt(np.mean(change**2)), 1, name)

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


class Stored(StoredEffectTest):
    def test_the_stored_adaptive_smoothing_opens_whole(self):
        stored = {
            "output": "sparse", "mode": "select", "max-scale": 1.0, "levels": 2, "noise": 2**-10,
            "threshold": 0.5, "median": False, "boundary": "wrap", "space": "linear",
        }  # fmt: skip
        pixels, shown = self.open("adaptive", stored)
        fine, coarse = (
            poisson.monogenic(exact.to_linear(pixels), scale, ratio, "wrap")["amplitude"]
            for scale, ratio in ((0.5, 0), (1, 0.5))
        )
        is_maximum = np.sum(fine**2 - coarse**2, axis=2, keepdims=True) >= 0
        self.assertClose(shown, exact.to_srgb(np.minimum(4 * fine * is_maximum, 1)), 0.6 / 255)
