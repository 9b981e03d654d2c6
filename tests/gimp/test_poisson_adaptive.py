"""Hard inputs and bad arguments, for both Poisson Blur and Scale-Adaptive Smoothing."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    Status,
    apply,
    call_on,
    new_layer,
    read,
    values,
)
from support.editing import filtered
from support.photographs import with_noise

POISSON, ADAPTIVE = "plug-in-truegauss-poisson", "plug-in-truegauss-adaptive"
SMOOTHERS = [(POISSON, {}), (ADAPTIVE, {"noise": 0.05}), (ADAPTIVE, {"mode": "select"})]
FLOAT = Precision.FLOAT_LINEAR


class Cases(GimpTest):
    def test_flat_200_stays_200_and_opaque(self):
        cases = SMOOTHERS + [(POISSON, {"scale": scale}) for scale in (0.1, 1500)]
        for name, arguments in cases:
            for shape in ((1, 1), (500, 1), (2, 3), (53, 67)):
                with self.subTest(name=name, shape=shape, **arguments):
                    pixels = np.full((*shape, 4), [200 / 255] * 3 + [1])
                    self.assertSame(filtered(name, pixels, **arguments), pixels)

    def test_a_disc_keeps_its_color_over_hidden_green(self):
        color = np.array([0x62, 0x1D, 0xE9]) / 255
        inside = np.hypot(*np.ogrid[-30:30, -30:30])[..., None] < 12
        pixels = np.where(inside, [*color, 1], [0, 1, 0, 0])
        for name, arguments in SMOOTHERS + [(POISSON, {"scale": 0.3})]:
            with self.subTest(name=name, **arguments):
                result = filtered(name, pixels, **arguments)
                self.assertClose(result[result[..., 3] > 0, :3], color, 1.01 / 255)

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

    def test_a_profile_and_its_flat_color_are_kept(self):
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
