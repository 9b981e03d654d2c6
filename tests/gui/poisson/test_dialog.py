"""Poisson Blur from the menu to the pixels."""

import numpy as np
from automation import gui
from automation.scripting import new_layer, select, values
from support import exact, poisson
from support.dialogs import LayerDialogTest
from support.photographs import photograph

POISSON = "Poisson Blur"


class Poisson(LayerDialogTest):
    def test_the_preview_has_the_glow_of_lights_far_out_of_view(self):
        pixels = np.zeros((900, 2000, 1))
        pixels[:, :150] = 1
        layer = new_layer(pixels)
        dialog = self.open(POISSON, layer)
        dialog.set({"Scale": 8, "Dither": False})
        shown = dialog.preview()
        start = (2000 - shown.shape[1] + 1) // 2
        glow = 255 * exact.to_srgb(poisson.lowpass(pixels[:1], 8))[:, start:][:, : shown.shape[1]]
        self.assertGreater(glow.min(), 2)
        self.assertClose(shown, glow, 1)
        dialog.set({"Scale": 40})
        self.accept(dialog, layer)
        row = exact.to_srgb(poisson.lowpass(pixels[:1], 40))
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
        self.assertAlmostEqual(gain * poisson.monogenic(selected, 2)["amplitude"].max(), 1, 2)
        self.accept(dialog, layer)
