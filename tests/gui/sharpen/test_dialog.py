"""True Gaussian Sharpen from the menu to the pixels."""

import re

import numpy as np
from automation import gui
from automation.scripting import new_layer, values
from support.blurs import at_its_best, softened, unsharp_masks
from support.dialogs import LayerDialogTest
from support.editing import filtered
from support.photographs import photograph, psnr

TITLE, SIGMA = "True Gaussian Sharpen", "Blur to undo (σ)"


class Sharpen(LayerDialogTest):
    def test_the_blur_is_estimated_previewed_undone_and_that_undone(self):
        clean = photograph("coffee")
        soft = softened(clean, 2, 2, "linear")
        layer = new_layer(soft)
        self.show(layer.get_image())
        gui.pick("Filters", "Enhance", TITLE)
        dialog = gui.Dialog(TITLE)
        dialog["Estimate σ"].activate()
        gui.wait_for(lambda: dialog[SIGMA].value != 0.8, "the estimate")
        sigma = dialog[SIGMA].value
        self.assertAlmostEqual(sigma, 2, delta=0.4)
        self.accept(dialog, layer)
        scripted = filtered("plug-in-truegauss-sharpen", soft, sigma=sigma)
        self.assertSame(values(layer), scripted)
        peer = at_its_best(unsharp_masks(soft, 2, "linear"), clean)
        self.assertGreater(psnr(values(layer), clean), psnr(peer, clean))
        gui.undo(layer.get_image())
        self.assertSame(values(layer), soft)

    def test_it_says_what_it_cannot_do(self):
        dialog = self.open(TITLE, new_layer(np.full((90, 120, 3), 0.5)))
        dialog.set({"Method": "Unsharp mask", SIGMA: 50})
        dialog["Estimate σ"].activate()
        dialog.wait_for_text(re.compile("no edges to measure"))
        self.assertEqual((dialog[SIGMA].value, dialog["Noise"].sensitive), (50, False))
        dialog.set({"Method": "Exact inverse"})
        dialog.wait_for_text(re.compile("Useless on rounded pixels"))
        gui.wait_for(lambda: dialog[SIGMA].value == 10, "the largest σ")
        self.assertEqual((dialog["Order (K)"].value, dialog["Order (K)"].sensitive), (5, True))
        dialog.close("Cancel")
