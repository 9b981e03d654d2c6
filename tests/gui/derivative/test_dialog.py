"""Gaussian Derivatives from the menu to the pixels."""

import numpy as np
from automation import gui
from automation.scripting import Precision, read, values
from skimage import data
from support.dialogs import PixelsDialogTest


class Derivatives(PixelsDialogTest):
    TITLE = "Gaussian Derivatives"

    def test_the_preview_is_the_result_and_rows_follow_the_output(self):
        dialog = self.open(self.TITLE, data.astronaut()[:240, 100:400] / 255)
        before = read(self.layer)
        dialog.set({"Output": "Gradient magnitude", "Method": "Van Vliet–Young–Verbeek"})
        self.assertFalse(dialog["Show zero as gray"].sensitive)
        self.assertFalse(dialog["Diagonal weight (γ)"].sensitive)
        self.assertEqual(dialog["Order (K)"].value, 4)
        dialog.set({"Output": "Laplacian", "Scale (σ)": 3, "Gain": 2})
        self.assertTrue(dialog["Show zero as gray"].sensitive)
        self.assertEqual(dialog["Order (K)"].value, 5)
        dialog.wait_for_text("recursive blur")
        shown = dialog.preview()
        gui.save_screenshot("derivative", dialog)
        dialog.close("OK")
        self.assertGreater(np.abs(values(self.layer) - before / 255).max(), 0.5)
        self.assertShows(shown, values(self.layer))
        gui.undo(self.image)
        self.assertSame(read(self.layer), before)

    def test_auto_gain_sees_what_is_out_of_view(self):
        pixels = np.full((60, 3000, 1), 0.5)
        pixels[:, 1500:], pixels[:, 2950:] = 0.51, 0.41
        dialog = self.open(self.TITLE, pixels, Precision.FLOAT_LINEAR)
        dialog.set({"Output": "Slope across (dx)", "Method": "Automatic"})
        dialog.set({"Scale (σ)": 8, "Gain": 1})
        dialog["Auto Gain"].activate()
        gui.wait_for(lambda: dialog["Gain"].value != 1, "the gain")
        # A step of height h has a normalized slope of h / √(2π).
        self.assertAlmostEqual(dialog["Gain"].value, 0.5 * np.sqrt(2 * np.pi) / 0.1, delta=0.05)
        dialog.set({"Output": "Slope down (dy)"})
        dialog["Auto Gain"].activate()
        dialog.wait_for_text("The result is flat.")
        dialog.set({"Output": "Slope across (dx)"})
        dialog.close("OK")
        self.assertTrue(0 <= values(self.layer).min() < 1e-4)
