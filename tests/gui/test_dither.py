"""Dither in the dialogs of both blurs."""

import numpy as np
from automation import gui
from automation.scripting import Precision, new_layer, read

STEP = np.where(np.arange(240)[:, None] < 120, 100, 104) * np.ones((60, 1, 3)) / 255
SIZES = {"True Gaussian Blur": "Size X (σ)", "Poisson Blur": "Scale"}


class Dither(gui.GuiTest):
    def open(self, title, precision=Precision.U8_NON_LINEAR):
        self.layer = new_layer(STEP, precision)
        self.show(self.layer.get_image())
        return gui.open_filter(title)

    def is_dithered(self):
        """The step is the same in every row, and so is its blur without dither."""
        return bool(np.ptp(read(self.layer), axis=0).any())

    def test_it_starts_on_is_previewed_exactly_and_can_be_turned_off(self):
        for title, size in SIZES.items():
            with self.subTest(title):
                dialog = self.open(title)
                dialog.set({size: 30})
                self.assertEqual((dialog["Dither"].value, dialog["Dither"].sensitive), (True, True))
                shown = gui.middle(dialog.preview(), 60, 240)
                dialog.close("OK")
                self.assertTrue(self.is_dithered())
                self.assertSame(shown, read(self.layer))

                dialog = self.open(title)
                dialog.set({"Dither": False})
                dialog.close("OK")
                self.assertFalse(self.is_dithered())

                dialog = self.open(title, Precision.U16_NON_LINEAR)
                self.assertFalse(dialog["Dither"].value or dialog["Dither"].sensitive)
                dialog["Reset"].activate()
                dialog["Reset to Factory Defaults"].activate()
                self.assertTrue(dialog["Dither"].value)
                dialog.close("Cancel")
