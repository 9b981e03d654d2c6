"""True Gaussian Blur from the menu to the pixels."""

import numpy as np
from skimage import data
from support import exact, gui
from support.inside import new_layer, read, values

TITLE = "True Gaussian Blur"


class Running(gui.GuiTest):
    def test_a_photograph_from_the_menu(self):
        photo = data.astronaut()[:240, 100:400] / 255
        layer = new_layer(photo)
        before = read(layer)
        self.show(layer.get_image())
        dialog = gui.open_filter(TITLE)
        first = dialog.preview()
        dialog.set({"Size X (σ)": 5})
        self.assertEqual(dialog["Size Y (σ)"].value, 5)
        self.assertGreater(np.abs(dialog.preview().astype(int) - first).max(), 30)
        gui.save_screenshot("blur")
        dialog.close("OK")
        self.assertClose(values(layer), exact.blur(photo, 5, srgb=True), 1 / 255)
        gui.pick("Edit", "Undo")
        self.assertSame(read(layer), before)
        self.assertFalse(layer.get_image().is_dirty())
