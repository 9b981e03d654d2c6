"""Poisson Blur in gimp-console."""

import numpy as np
from automation.scripting import Gimp, GimpTest, Precision, apply, new_layer, rendered, values
from skimage import data
from support import exact, poisson
from support.editing import filtered
from support.stored import StoredEffectTest

POISSON = "plug-in-truegauss-poisson"
FLOAT = Precision.FLOAT_LINEAR


class Poisson(GimpTest):
    def test_the_blur_mixes_light_at_every_boundary(self):
        pixels = data.astronaut()[100:147, 200:261, :1] / 255
        for boundary in exact.MODES:
            with self.subTest(boundary=boundary):
                blurred = poisson.lowpass(exact.to_linear(pixels), 1.5, boundary)
                result = filtered(POISSON, pixels, scale=1.5, boundary=boundary)
                self.assertClose(result, exact.to_srgb(blurred), 1 / 255)

    def test_every_output_with_gain_and_centering(self):
        pixels = self.random.uniform(0, 1, (23, 31, 3))
        for output, value in poisson.monogenic(pixels, 3, 0.25).items():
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
        self.assertClose(rendered(image)[..., :3], poisson.lowpass(values(layer), 60), 1e-5)

    def test_a_mask_is_filtered_as_stored(self):
        layer = new_layer(self.random.uniform(0, 1, (20, 30, 1)))
        mask = layer.create_mask(Gimp.AddMaskType.COPY)
        layer.add_mask(mask)
        before = values(mask)
        apply(POISSON, mask)
        self.assertClose(values(mask), poisson.lowpass(before, 2), 0.6 / 255)


class Stored(StoredEffectTest):
    def test_the_stored_poisson_blur_opens_whole(self):
        stored = {
            "output": "riesz-y", "scale": 3.5, "ratio": 0.25, "boundary": "wrap",
            "space": "perceptual", "gain": 4.0, "centered": False,
        }  # fmt: skip
        pixels, shown = self.open("poisson", stored)
        riesz = poisson.monogenic(pixels, 3.5, 0.25, "wrap")["riesz-y"]
        self.assertClose(shown, np.clip(4 * riesz, 0, 1), 0.6 / 255)
