"""Base classes for tests that hold a dialog's preview against its result."""

import numpy as np
from automation import gui
from automation.scripting import new_layer, read


class LayerDialogTest(gui.GuiTest):
    """Opens a dialog on a layer that the case has made."""

    def open(self, title, layer):
        self.show(layer.get_image())
        return gui.open_filter(title)

    def accept(self, dialog, layer):
        """Presses OK. The preview has to be within a level of the middle of the result."""
        shown = dialog.preview().astype(int)
        dialog.close("OK")
        result = read(layer)
        size = np.minimum(shown.shape[:2], result.shape[:2])
        self.assertClose(gui.middle(shown, *size), gui.middle(result, *size, bias=1), 1)


class PixelsDialogTest(gui.GuiTest):
    """Opens a dialog on a new image of the given pixels."""

    def open(self, title, pixels, *precision):
        self.layer = new_layer(pixels, *precision)
        self.image = self.layer.get_image()
        self.show(self.image)
        return gui.open_filter(title)

    def assertShows(self, shown, picture):
        """The picture, which is smaller than the preview, is in its middle."""
        middle = gui.middle(shown, *picture.shape[:2])
        self.assertClose(middle / 255, picture[..., :3], 1.01 / 255)
