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
        """The preview, which is on the layer's middle, has to be within a level of the result."""
        shown = dialog.preview().astype(int)
        dialog.close("OK")
        result = read(layer)
        height, width = np.minimum(shown.shape[:2], result.shape[:2])

        def middle(array, bias):
            top, left = (array.shape[0] - height + bias) // 2, (array.shape[1] - width + bias) // 2
            return array[top : top + height, left : left + width]

        self.assertClose(middle(shown, 0), middle(result, 1), 1)


class PixelsDialogTest(gui.GuiTest):
    """Opens a dialog on a new image of the given pixels."""

    def open(self, title, pixels, *precision):
        self.layer = new_layer(pixels, *precision)
        self.image = self.layer.get_image()
        self.show(self.image)
        return gui.open_filter(title)

    def assertShows(self, shown, picture):
        """The picture, which is smaller than the preview, is in its middle."""
        top, left = ((shown.shape[axis] - picture.shape[axis]) // 2 for axis in (0, 1))
        middle = shown[top : top + picture.shape[0], left : left + picture.shape[1]]
        self.assertClose(middle / 255, picture[..., :3], 1.01 / 255)
