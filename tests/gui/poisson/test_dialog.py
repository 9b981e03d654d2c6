"""Poisson Blur and Scale-Adaptive Smoothing from the menu to the pixels."""

import re

import numpy as np
from automation import gui
from automation.scripting import new_layer, read, select, values
from poisson import expected
from support import exact
from support.photographs import photograph, psnr, with_noise

POISSON, ADAPTIVE = "Poisson Blur", "Scale-Adaptive Smoothing"


class DialogTest(gui.GuiTest):
    def open(self, title, layer):
        self.show(layer.get_image())
        return gui.open_filter(title)

    def accept(self, dialog, layer):
        """The preview, which is on the layer's middle, has to be within a level of the result."""
        shown = dialog.preview().astype(int)
        dialog.close("OK")
        result = read(layer)
        height, width = np.minimum(shown.shape[:2], result.shape[:2])

        def middle(array, bias):
            top, left = (array.shape[0] - height + bias) // 2, (array.shape[1] - width + bias) // 2
            return array[top : top + height, left : left + width]

        self.assertClose(middle(shown, 0), middle(result, 1), 1)


class Poisson(DialogTest):
    def test_the_preview_has_the_glow_of_lights_far_out_of_view(self):
        pixels = np.zeros((900, 2000, 1))
        pixels[:, :150] = 1
        layer = new_layer(pixels)
        dialog = self.open(POISSON, layer)
        dialog.set({"Scale": 8})
        shown = dialog.preview()
        start = (2000 - shown.shape[1] + 1) // 2
        glow = 255 * exact.to_srgb(expected.lowpass(pixels[:1], 8))[:, start:][:, : shown.shape[1]]
        self.assertGreater(glow.min(), 2)
        self.assertClose(shown, glow, 1)
        dialog.set({"Scale": 40})
        self.accept(dialog, layer)
        row = exact.to_srgb(expected.lowpass(pixels[:1], 40))
        self.assertClose(values(layer), row, 0.6 / 255)

    def test_a_measurement_under_a_feathered_selection_at_an_offset(self):
        pixels = photograph("astronaut")[:260, 80:380]
        layer = new_layer(pixels, canvas=(240, 220), offsets=(-30, -20))
        y, x = np.mgrid[:220, :240]
        select(layer.get_image(), np.clip((110 - np.hypot(x - 120, y - 110)) / 20, 0, 1))
        dialog = self.open(POISSON, layer)
        controls = [dialog[name] for name in ("Band ratio", "Gain", "Show zero as gray")]
        for output, enabled in [
            ("Blur (low-pass)", [False, False, False]),
            ("Band-pass", [True, True, True]),
            ("Local amplitude", [True, True, False]),
        ]:
            dialog.set({"Output": output})
            self.assertEqual([control.sensitive for control in controls], enabled, output)
        dialog["Auto Gain"].activate()
        gain = gui.wait_for(lambda: dialog["Gain"].value != 1 and dialog["Gain"].value, "a gain")
        selected = exact.to_linear(pixels[20:240, 40:260])
        self.assertAlmostEqual(gain * expected.monogenic(selected, 2)["amplitude"].max(), 1, 2)
        self.accept(dialog, layer)


class Adaptive(DialogTest):
    def finding(self, dialog, pattern):
        return float(dialog.wait_for_text(re.compile(pattern)).group(1))

    def test_a_noisy_photograph_larger_than_the_view(self):
        clean = np.tile(photograph("coffee"), (2, 3, 1))
        layer = new_layer(with_noise(clean, 20))
        dialog = self.open(ADAPTIVE, layer)
        found = self.finding(dialog, r"Estimated noise: .* \((.*) of 255\)")
        self.assertAlmostEqual(found, 20, delta=3)
        self.accept(dialog, layer)
        # The noise alone is 22.1 dB.
        self.assertGreater(psnr(values(layer), clean), 30)

    def test_it_shows_the_share_that_the_sparse_output_keeps(self):
        layer = new_layer(with_noise(photograph("camera")[60:300, 140:400], 15))
        dialog = self.open(ADAPTIVE, layer)
        dialog.set({"Advanced": True})
        mode, median = dialog["Mode"], dialog["Clean up isolated scales"]
        self.assertEqual((mode.sensitive, median.sensitive), (True, False))
        dialog.set({"Output": "Sparse features", "Noise": 0.06})
        self.assertEqual((mode.sensitive, median.sensitive), (False, True))
        share = self.finding(dialog, r"Given noise: 0.0600.*\nPixels kept as features: (.*)%")
        self.accept(dialog, layer)
        self.assertAlmostEqual(share, 100 * np.mean(read(layer) > 0), delta=0.1)

    def test_cancelling_while_it_measures_changes_nothing(self):
        layer = new_layer(self.random.random((700, 900, 1)))
        before = read(layer)
        dialog = self.open(ADAPTIVE, layer)
        dialog.set({"Output": "Map of scales"})
        dialog.close("Cancel")
        self.assertSame(read(layer), before)
