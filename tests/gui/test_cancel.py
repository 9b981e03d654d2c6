"""A slow filter shows its progress in the status bar, and Cancel there leaves no trace."""

import contextlib
import os

import numpy as np
from automation import gui
from automation.scripting import Gegl, Gimp, Precision, new_layer, read, select


def progress_widgets():
    """The status bar's progress bar and its Cancel button, which are hidden until needed."""
    boxes = (box.children() for box in gui.main_window().descendants())
    for widgets in boxes:
        cancel = [w for w in widgets if w.name == "Cancel" and w.role == gui.Role.PUSH_BUTTON]
        bars = [w for w in widgets if w.role == gui.Role.PROGRESS_BAR]
        if cancel and bars:
            return bars[0], cancel[0]
    raise AssertionError("GIMP's window has no progress bar")


class Cancel(gui.GuiTest):
    def picture(self):
        """It is large enough that these filters are forecast to take over a second."""
        layer = new_layer(self.random.random((250, 400, 3)))
        layer.get_image().scale(4000, 2500)
        image = layer.get_image()
        image.select_ellipse(Gimp.ChannelOps.REPLACE, 0, 0, image.get_width(), image.get_height())
        self.show(image)
        return image, layer

    def start(self, dialog, button="OK"):
        """Returns Cancel, once the bar has taken two steps. The plug-in gets one processor, so that
        it is not done first."""
        bar, cancel = progress_widgets()
        for thread in map(int, os.listdir(f"/proc/{dialog.pid}/task")):
            with contextlib.suppress(ProcessLookupError):
                os.sched_setaffinity(thread, [min(os.sched_getaffinity(0))])
        # activate() would wait for an answer, and so for the end of the filter.
        dialog[button].node.do_action(0)
        seen = set()

        def has_moved():
            seen.add(bar.node.get_current_value())
            return len(seen - {0, 1}) >= 2

        gui.wait_for(has_moved, "the bar to move")
        return cancel

    def check(self, title, values, button="OK"):
        image, layer = self.picture()
        before = read(layer), read(image.get_selection())
        known = len(gui.messages())
        dialog = gui.open_filter(title)
        dialog.set(values)
        self.start(dialog, button).activate()
        gui.wait_for_plug_in()
        self.assertEqual((Gimp.get_images(), image.get_layers()), ([image], [layer]))
        self.assertSame(read(layer), before[0])
        self.assertSame(read(image.get_selection()), before[1])
        self.assertFalse(image.is_dirty())
        self.assertNotIn("undo", gui.messages()[known:])

    def test_sharpening(self):
        self.check("True Gaussian Sharpen", {})

    def test_denoising_onto_a_new_layer(self):
        self.check(
            "Scale-Adaptive Smoothing", {"Advanced": True, "Put the result on a new layer": True}
        )

    def test_scale_space_layers(self):
        self.check("Scale-Space Layers", {"Levels": 6})

    def test_applying_the_reference_of_compare(self):
        self.check("Compare Blur Methods", {"Method A": "Exact Gaussian"}, "Apply A")

    def test_scale_space_layers_gives_up_if_the_user_changes_the_image(self):
        for name, change in {
            "precision": lambda image: image.convert_precision(Precision.U8_LINEAR),
            "closed": lambda _: self.displays.pop().delete(),
        }.items():
            with self.subTest(name):
                image, layer = self.picture()
                known, dialog = len(gui.messages()), gui.open_filter("Scale-Space Layers")
                dialog.set({"Levels": 8})
                self.start(dialog)
                # GIMP kills a plug-in that is still reading the layer when that goes away.
                bar, _ = progress_widgets()
                gui.wait_for(lambda: bar.node.get_current_value() > 0.1, "the layer to be read")
                change(image)
                gui.wait_for_plug_in()
                self.assertIn("changed meanwhile", gui.messages()[known:])
                self.assertNotRegex(gui.messages()[known:], "Gimp.*CRITICAL|Calling error")
                if image.is_valid():
                    self.assertEqual(image.get_layers(), [layer])

    def test_paint_that_comes_meanwhile_is_not_overwritten(self):
        _, layer = self.picture()
        expected, known = read(layer).copy(), len(gui.messages())
        expected[900:920, 2000:2020] = 255
        self.start(gui.open_filter("True Gaussian Sharpen"))
        pixels = layer.get_buffer()
        pixels.set(Gegl.Rectangle.new(2000, 900, 20, 20), "R'G'B' u8", b"\xff" * 1200)
        pixels.flush()
        layer.update(2000, 900, 20, 20)
        gui.wait_for_plug_in()
        self.assertIn("changed meanwhile", gui.messages()[known:])
        self.assertSame(read(layer), expected)

    def test_a_slow_filter_that_is_left_to_finish_is_one_undo_step(self):
        layer = new_layer(np.tile(self.random.random((128, 128, 1)), (15, 20, 1)))
        image, before = layer.get_image(), read(layer)
        mask = np.zeros(before.shape[:2])
        mask[100:, 130:] = 1
        select(image, mask)
        self.show(image)
        dialog = gui.open_filter("Poisson Blur")
        dialog.close("OK")
        after = read(layer)
        self.assertSame(after[mask == 0], before[mask == 0])
        for rows in (np.s_[100:1024], np.s_[1024:]):
            self.assertLess(after[rows, 130:].std(), before.std() / 4)
        gui.undo(image)
        self.assertSame(read(layer), before)
