"""The dialog under a memory limit of 4 MiB."""

import numpy as np
from support import gui
from support.inside import new_layer, read


class Limit(gui.GuiTest):
    def test_the_preview_tells_of_it_and_recovers_and_ok_changes_nothing(self):
        layer = new_layer(np.tile(self.random.random((80, 80, 4)), (9, 9, 1)))
        before = read(layer)
        self.show(layer.get_image())
        dialog = gui.open_filter("True Gaussian Blur")
        canvas, working = dialog["Preview"], dialog.preview()

        dialog.set({"Edges": "Wrap around", "Method": "Cosine transform (DCT)"})
        dialog.settle()
        gui.save_screenshot("blur-limit")
        self.assertRegex(canvas.description, "Not enough memory.* needs .*MiB.* 4.0.MiB")
        dialog.set({"Edges": "Mirror", "Method": "Automatic"})
        self.assertSame(dialog.preview(), working)
        self.assertNotIn("memory", canvas.description)

        dialog.set({"Edges": "Wrap around", "Method": "Cosine transform (DCT)"})
        dialog.close("OK")
        self.assertRegex(gui.messages(), "Execution error.*\nNot enough memory")
        self.assertSame(read(layer), before)
        self.assertFalse(layer.get_image().is_dirty())
