"""A stack's layers, made in the plug-in's process, against blurs made in GIMP's."""

import numpy as np
from automation.scripting import Precision, blur, new_layer, rendered, values
from test_procedure import FLOAT, LayersTest, names, split


class Stack(LayersTest):
    def test_each_layer_of_a_stack_is_a_direct_blur(self):
        for precision, bound in ((Precision.U8_NON_LINEAR, 0), (FLOAT, 1e-6)):
            for channels, arguments in ((3, {}), (4, dict(method="ebox", k=2, boundary="clamp"))):
                pixels = self.hard_pixels(channels)
                layer = new_layer(pixels, precision, (99, 40), (7, -2))
                group = split(layer, kind="stack", sigma=2, ratio=2**0.5, levels=3, **arguments)
                self.assertEqual(names(group), ["σ = 2", "σ = 2.828", "σ = 4"])
                for level, sigma in zip(group.get_children(), (2, 8**0.5, 4)):
                    direct = new_layer(pixels, precision)
                    blur(direct, sigma, **arguments)
                    self.assertClose(values(level), values(direct), bound)
                    self.assertEqual(level.get_offsets()[1:], (7, -2))
                    self.assertEqual(level.get_visible(), channels == 3 or sigma == 2)

    def test_nothing_shows_through_transparent_edges(self):
        layer = new_layer(np.ones((30, 30, 4)))
        first = split(layer, kind="stack", levels=3, boundary="zero").get_children()[0]
        self.assertClose(rendered(layer.get_image()), values(first), 1 / 255)

    def test_a_poisson_stack(self):
        # The cosines of the mirrored image fall by exp(−ωs).
        omega = np.pi * 5 / 64
        wave = np.tile(np.cos(omega * (np.arange(64) + 0.5)), (4, 1))[..., None]
        group = split(new_layer(wave, FLOAT), kind="stack", family="poisson", sigma=3, levels=2)
        self.assertEqual(names(group), ["s = 3", "s = 6"])
        for level, scale in zip(group.get_children(), (3, 6)):
            self.assertClose(values(level), np.exp(-omega * scale) * wave, 1e-5)
