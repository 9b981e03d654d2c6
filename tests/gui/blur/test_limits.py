"""The dialog where GIMP lacks the GEGL module, and the memory limit is 4 MiB."""

import numpy as np
from automation import gui
from automation.scripting import new_layer, read, values
from support import exact


class Limits(gui.GuiTest):
    def test_all_but_the_effect_works_without_the_module(self):
        layer = new_layer(self.random.random((60, 80, 3)))
        expected = exact.blur(values(layer), 3, srgb=True)
        self.show(layer.get_image())
        dialog = gui.open_filter("True Gaussian Blur")
        dialog.set({"Size X (σ)": 3, "Advanced": True})
        self.assertClose(gui.middle(dialog.preview(), 60, 80) / 255, expected, 1 / 255)
        editable = dialog["Add as an editable effect"]
        self.assertFalse(editable.sensitive)
        self.assertIn("GEGL module", editable.description)
        dialog.close("OK")
        self.assertClose(values(layer), expected, 1 / 255)

    def test_the_preview_tells_of_memory_and_recovers_and_ok_changes_nothing(self):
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
