"""True Gaussian Blur from the menu to the pixels, and its controls."""

import os
import signal

import numpy as np
from automation import gui
from automation.gui import Role, State
from automation.scripting import Gimp, Precision, add_layer, blur, new_layer, read, select, values
from skimage import data
from support import exact
from support.suite import METHODS

TITLE = "True Gaussian Blur"
SIZE_X, SIZE_Y, GAMMA = "Size X (σ)", "Size Y (σ)", "Diagonal weight (γ)"
EDITABLE = "Add as an editable effect"
KEEP, SPREAD = "Keep opacity", "Spread past the layer’s edges"
FLOAT = Precision.FLOAT_LINEAR


class DialogTest(gui.GuiTest):
    def setUp(self):
        super().setUp()
        self.pixels = self.random.uniform(0.1, 1, (60, 80, 4))
        self.layer = new_layer(self.pixels, FLOAT)
        self.image = self.layer.get_image()
        self.before = read(self.layer)

    def open(self, *drawables):
        self.show(self.image, *drawables)
        dialog = gui.open_filter(TITLE)
        dialog.set({"Advanced": True})
        return dialog

    def assertUntouched(self):
        self.assertSame(read(self.layer), self.before)
        self.assertEqual(self.layer.get_filters(), [])
        self.assertFalse(self.image.is_dirty())


class Running(DialogTest):
    def test_a_photograph_from_the_menu(self):
        photo = data.astronaut()[:240, 100:400] / 255
        layer = new_layer(photo)
        self.show(layer.get_image())
        dialog = gui.open_filter(TITLE)
        first = dialog.preview()
        dialog.set({SIZE_X: 5})
        self.assertGreater(np.abs(dialog.preview().astype(int) - first).max(), 30)
        dialog.close("OK")
        self.assertClose(values(layer), exact.blur(photo, 5, srgb=True), 1 / 255)
        gui.undo(layer.get_image())
        self.assertSame(values(layer), photo)

    def test_two_layers_are_one_undo_step(self):
        other = add_layer(self.image, self.pixels[:30, ::-1], offsets=(4, 9))
        other_before = read(other)
        dialog = self.open(self.layer, other)
        dialog.set({SIZE_X: 2, "Edges": "Mirror"})
        dialog.close("OK")
        self.assertClose(values(self.layer), exact.blur(self.pixels, 2), 2e-4)
        self.assertClose(values(other), exact.blur(self.pixels[:30, ::-1], 2), 2e-4)
        gui.undo(self.image)
        self.assertSame(read(other), other_before)
        self.assertUntouched()

    def test_repeat_and_reshow(self):
        dialog = self.open()
        dialog["Unchain"].activate()
        dialog.set({SIZE_X: 3, SIZE_Y: 1, "Edges": "Wrap around"})
        dialog.close("OK")
        once = values(self.layer)
        self.assertClose(once, exact.blur(self.pixels, 3, 1, "wrap"), 2e-4)

        gui.pick("Filters", f'Repeat "{TITLE}')
        gui.wait_for(lambda: (values(self.layer) != once).any(), "the second blur")
        gui.wait_for_plug_in()
        self.assertClose(values(self.layer), exact.blur(once, 3, 1, "wrap"), 2e-4)

        gui.pick("Filters", f'Re-Show "{TITLE}')
        dialog = gui.Dialog(TITLE)
        shown = [dialog[name].value for name in (SIZE_X, SIZE_Y, "Edges")]
        self.assertEqual(shown, [3, 1, "Wrap around"])
        dialog["Chain"].activate()
        self.assertEqual(dialog[SIZE_Y].value, 3)

    def test_cancel_leaves_the_image_clean(self):
        dialog = self.open()
        dialog.set({SIZE_X: 9, EDITABLE: True})
        dialog.settle()
        dialog.close("Cancel")
        self.assertUntouched()

    def test_so_does_killing_the_plug_in(self):
        dialog = self.open()
        dialog.set({SIZE_X: 9})
        dialog.settle()
        os.kill(dialog.pid, signal.SIGKILL)
        gui.wait_for_plug_in()
        self.assertUntouched()

    def test_the_layer_may_be_deleted_under_the_dialog(self):
        other = add_layer(self.image, self.pixels)
        dialog = self.open(other)
        known = len(gui.messages())
        self.image.remove_layer(other)
        dialog.set({SIZE_X: 9})
        dialog.close("OK")
        self.assertIn("no longer exists", gui.messages()[known:])
        self.assertSame(read(self.layer), self.before)

    def test_or_the_image_closed(self):
        dialog = self.open()
        known = len(gui.messages())
        self.displays.pop().delete()
        dialog.set({SIZE_X: 9})
        dialog.close("OK")
        self.assertIn("no longer exists", gui.messages()[known:])
        self.assertNotIn("Calling error", gui.messages()[known:])

    def test_the_menu_is_insensitive_on_an_indexed_image(self):
        self.show(self.image)
        item = gui.menu_item("Filters", "Blur", TITLE)
        gui.wait_for(lambda: item.sensitive, "a sensitive entry")
        indexed = Gimp.Image.new(20, 20, Gimp.ImageBaseType.INDEXED)
        indexed.insert_layer(
            Gimp.Layer.new(indexed, "", 20, 20, Gimp.ImageType.INDEXED_IMAGE, 100, 0), None, 0
        )
        self.show(indexed)
        gui.wait_for(lambda: not item.sensitive, "an insensitive entry")

    def test_locked_pixels_are_refused_without_a_dialog(self):
        self.layer.set_lock_content(True)
        self.show(self.image)
        gui.pick("Filters", "Blur", TITLE)
        gui.wait_for(lambda: "The pixels of “layer” are locked" in gui.messages(), "the refusal")
        gui.wait_for_plug_in()
        self.assertUntouched()


class Controls(DialogTest):
    def test_methods_are_grouped_and_each_has_its_own_controls(self):
        dialog = self.open()
        entries = dialog["Method"].entries()
        headings = [entry.name for entry in entries if not entry.sensitive]
        self.assertEqual(headings, ["Recommended", "Exact", "Recursive", "Box", "Discrete"])
        self.assertEqual(len(entries) - len(headings), len(METHODS))

        optional = [GAMMA, "Tolerance", "As published"]
        for method, label, k, limits, applying, note in [
            ("Box", "Passes (K)", 3, (1, 10), [], "classic shortcut"),
            ("Deriche", "Order (K)", 4, (2, 4), ["As published"], "recursive filters"),
            ("Stacked boxes (SII)", "Boxes (K)", 3, (3, 5), ["As published"], "staircase"),
            ("Sampled kernel", "Radius in σ (K)", 4, (1, 10), [], "most libraries"),
            ("Discrete Gaussian", "K", None, None, [GAMMA], "Lindeberg"),
            ("Automatic", "K", None, None, ["Tolerance"], "sums the pixels directly"),
        ]:
            with self.subTest(method):
                dialog.set({"Method": method})
                slider = dialog[label]
                self.assertEqual(slider.sensitive, k is not None)
                if k:
                    self.assertEqual((slider.value, slider.range()), (k, limits))
                    slider.value = limits[1] - 1
                self.assertEqual([name for name in optional if dialog[name].sensitive], applying)
                dialog.wait_for_text(note)
        dialog.set({SIZE_X: 40})
        dialog.wait_for_text("coarser grid")

    def test_method_and_k_reach_the_pixels(self):
        dialog = self.open()
        # One box of width 7 has a variance of (7² − 1) / 12.
        dialog.set({SIZE_X: 2, "Method": "Box", "Passes (K)": 1})
        dialog.close("OK")
        box = exact.ndimage.uniform_filter(self.pixels[..., 3], 7, mode="reflect")
        self.assertClose(values(self.layer)[..., 3], box, 1e-5)

    def test_mnemonics_are_unique(self):
        dialog = self.open()
        dialog.take_keyboard()
        keys = []
        for method, key, name in [
            ("Automatic", "x", SIZE_X),
            ("Automatic", "y", SIZE_Y),
            ("Automatic", "t", "Tolerance"),
            ("Box", "k", "Passes (K)"),
            ("Diffusion", "g", GAMMA),
        ]:
            dialog.set({"Method": method})
            gui.press(f"alt+{key}")
            gui.wait_for(lambda: dialog[name].has(State.FOCUSED), f"the focus on {name}")
            keys.append(f"<Alt>{key}")
        others = dialog.find_all(role=Role.COMBO_BOX) + dialog.find_all(role=Role.CHECK_BOX)
        others += map(dialog.find, ["OK", "Cancel", "Save Settings", "Load Saved Settings"])
        keys += [widget.node.get_key_binding(0).split(";")[0] for widget in others]
        self.assertNotIn("", keys)
        self.assertCountEqual(keys, set(keys) - {"<Alt>a", "<Alt>r"})

    def test_the_keyboard_alone_will_do(self):
        self.show(self.image)
        dialog = gui.open_filter(TITLE)
        dialog.take_keyboard()
        # The arrow passes over the heading between the first two methods.
        gui.press("alt+m", "Down")
        gui.wait_for(lambda: dialog["Method"].value == "FIR", "the next method")
        gui.press("alt+e", "Down", "alt+x", "ctrl+a", "2", "period", "5", "Return", "Return")
        gui.wait_for_plug_in()
        self.assertClose(values(self.layer), exact.blur(self.pixels, 2.5, boundary="clamp"), 2e-4)


class WhatApplies(DialogTest):
    def states(self, dialog, *names):
        """Whether each is on, and whether it can be changed."""
        return [(dialog[name].value, dialog[name].sensitive) for name in names]

    def test_spreading_needs_transparent_edges_that_may_change(self):
        dialog = self.open()
        self.assertFalse(dialog[SPREAD].sensitive or dialog.find_all("Read from"))
        dialog.set({"Edges": "Transparent or black"})
        self.assertTrue(dialog[SPREAD].sensitive)
        dialog.set({KEEP: True})
        self.assertFalse(dialog[SPREAD].sensitive)

    def test_a_group_takes_only_an_effect_and_a_mask_none(self):
        group = Gimp.GroupLayer.new(self.image, "group")
        self.image.insert_layer(group, None, 0)
        add_layer(self.image, self.pixels, parent=group)
        dialog = self.open(group)
        self.assertEqual(self.states(dialog, EDITABLE), [(True, False)])
        dialog.close("OK")
        self.assertEqual([f.get_operation_name() for f in group.get_filters()], ["truegauss:blur"])

        self.layer.add_mask(self.layer.create_mask(Gimp.AddMaskType.ALPHA))
        dialog = self.open(self.layer)
        self.assertEqual(self.states(dialog, EDITABLE, KEEP), [(False, False)] * 2)
        self.assertFalse(dialog["Mix colors in"].sensitive)
        dialog.close("OK")
        self.assertClose(values(self.layer.get_mask()), exact.blur(self.pixels[..., 3:], 1.5), 2e-4)

    def test_a_remembered_effect_on_selected_pixels_is_merged_into_a_mask(self):
        select(self.image, np.tri(60, 80))
        dialog = self.open()
        dialog.set({EDITABLE: True, "Read from": "Only selected pixels"})
        dialog.close("OK")

        mask = self.layer.create_mask(Gimp.AddMaskType.ALPHA)
        self.layer.add_mask(mask)
        expected = self.image.duplicate().get_layers()[1].get_mask()
        blur(expected, 1.5, within_selection=True, dither=True)
        self.show(self.image, self.layer)
        gui.pick("Filters", "Repeat")
        gui.wait_for(self.image.is_dirty, "the blur")
        gui.wait_for_plug_in()
        self.assertSame(read(mask), read(expected))
        self.assertEqual(len(self.image.get_layers()), 2)
