"""Scale-Adaptive Smoothing from the menu to the pixels."""

import re

import numpy as np
from automation import gui
from automation.scripting import new_layer, read, values
from support.dialogs import LayerDialogTest
from support.photographs import photograph, psnr, with_noise

ADAPTIVE = "Scale-Adaptive Smoothing"


class Adaptive(LayerDialogTest):
    def finding(self, dialog, pattern):
        return float(dialog.wait_for_text(re.compile(pattern)).group(1))

    def test_a_noisy_photograph_larger_than_the_view(self):
        clean = np.tile(photograph("coffee"), (2, 3, 1))
        layer = new_layer(with_noise(clean, 20))
        dialog = self.open(ADAPTIVE, layer)
        found = 255 * self.finding(dialog, r"Estimated noise: (.*) in brightness")
        self.assertAlmostEqual(found, 20, delta=3)
        self.accept(dialog, layer)
        # The noise alone is 22.1 dB.
        self.assertGreater(psnr(values(layer), clean), 30)

    def test_what_is_removed_is_shown_and_not_applied(self):
        noisy = with_noise(np.full((120, 160, 3), 0.5), 8)
        layer = new_layer(noisy)
        dialog = self.open(ADAPTIVE, layer)
        dialog.set({"Brightness strength": 0, "Show removed": True})
        shown = gui.middle(dialog.preview(), 120, 160) / 255
        dialog.close("OK")
        removed = noisy - values(layer)
        self.assertClose(shown, np.clip(0.5 + 4 * removed, 0, 1), 2.6 / 255)
        self.assertLess(255 * removed.mean(axis=2).std(), 0.5)
        self.assertGreater(255 * removed.std(), 5)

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

    def test_cancelling_while_the_preview_and_the_estimate_are_at_work(self):
        layer = new_layer(np.tile(self.random.random((100, 100, 3)), (15, 20, 1)))
        dialog = self.open(ADAPTIVE, layer)
        preview, cancel = dialog["Preview"], dialog["Cancel"]
        known = len(gui.messages())
        dialog.set({"Output": "Map of scales", "Largest scale": 9})
        self.assertTrue(preview.has(gui.State.BUSY))
        cancel.activate()
        gui.wait_for_plug_in()
        self.assertNotIn("Plug-in crashed", gui.messages()[known:])
        self.assertFalse(layer.get_image().is_dirty())
