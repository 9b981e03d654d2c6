"""Depth Blur from the menu: the handles, the map, the view of σ, and the keyboard."""

import numpy as np
from automation import gui
from automation.scripting import Gimp, add_layer, new_layer, read, rendered, values
from skimage import data
from support import exact

TITLE, SIGMA, SHAPE = "Depth Blur", "Largest size (σ)", "Keep sharp"
BY_MAP, OCCLUSION = "One depth of a map", "Keep sharp things from bleeding"
EDITABLE = "Add as an editable effect"
PHOTO = data.astronaut()[:300, 50:450] / 255
HEIGHT, WIDTH = PHOTO.shape[:2]
# Four upright stripes.
DEPTHS = np.repeat([0, 51, 153, 255], 100)[None].repeat(HEIGHT, 0) / 255
LEVEL = 1 / 255


class DepthBlur(gui.GuiTest):
    def open(self, layer, settings):
        self.show(layer.get_image(), layer)
        self.dialog = gui.open_filter(TITLE)
        self.dialog.set(settings)
        self.dialog.settle()
        return self.dialog

    def on_screen(self, x, y):
        """A point of the layer, which is shown whole and at 100 %."""
        left, top, width, height = self.dialog["Preview"].box()
        return left + (width - WIDTH) // 2 + x, top + (height - HEIGHT) // 2 + y

    def shown(self):
        self.dialog.set({"Handles": False})
        gui.wait_until_idle()
        return gui.middle(self.dialog.preview(), HEIGHT, WIDTH) / 255

    def wait_for_values(self, expected, bound):
        def hold():
            return all(abs(self.dialog[name].value - v) <= bound for name, v in expected.items())

        gui.wait_for(hold, str(expected))

    def drag(self, start, end, expected, bound=0.008):
        gui.drag(self.on_screen(*start), self.on_screen(*end))
        self.wait_for_values(expected, bound)

    def with_map(self):
        layer = new_layer(PHOTO)
        add_layer(layer.get_image(), PHOTO, name="another photograph")
        depth_map = add_layer(layer.get_image(), DEPTHS[..., None].repeat(3, 2), name="depths")
        depth_map.set_visible(False)
        return layer, depth_map


class Handles(DepthBlur):
    def test_a_band_is_dragged_previewed_applied_and_undone(self):
        layer = new_layer(PHOTO)
        dialog = self.open(layer, {SIGMA: 6})
        self.drag((200, 150), (160, 120), {"Center X": 0.4, "Center Y": 0.4})
        self.drag((330, 150), (330, 165), {"Sharp width": 0.3})
        self.drag((30, 255), (30, 225), {"Transition": 0.2})
        self.drag((230, 120), (260, 20), {"Angle": 45}, 1)
        gui.park_pointer()
        dialog.settle()
        gui.save_screenshot("variable-band", dialog)
        shown = self.shown()
        dialog.close("OK")
        self.assertClose(shown, values(layer), 1.01 * LEVEL)
        self.assertSame(values(layer)[20, 260], PHOTO[20, 260])
        self.assertClose(
            values(layer)[260:, 340:], exact.blur(PHOTO, 6, srgb=True)[260:, 340:], 1.01 * LEVEL
        )
        gui.undo(layer.get_image())
        self.assertSame(values(layer), PHOTO)

    def test_an_ellipse_becomes_an_effect(self):
        layer = new_layer(PHOTO)
        dialog = self.open(layer, {SHAPE: "An ellipse", "Advanced": True, EDITABLE: True})
        self.drag((200, 120), (200, 105), {"Sharp width": 0.3})
        self.drag((133, 150), (110, 150), {"Aspect": 2}, 0.06)
        gui.park_pointer()
        dialog.settle()
        gui.save_screenshot("variable-ellipse", dialog)
        self.assertEqual(dialog.find_all(role=gui.Role.SCROLL_BAR), [])
        shown = self.shown()
        dialog.close("OK")
        self.assertSame(values(layer), PHOTO)
        self.assertClose(shown, rendered(layer.get_image())[..., :3], 1.01 * LEVEL)

    def test_after_the_drafts_of_a_drag_comes_the_real_picture(self):
        layer = new_layer(np.tile(PHOTO, (5, 5, 1)))
        dialog = self.open(layer, {SIGMA: 25})
        dialog["Actual pixels"].activate()
        x, y = dialog["Preview"].point()
        gui.drag((x, y), (x, y - 150))
        self.wait_for_values({"Center Y": 0.4}, 0.002)
        gui.park_pointer()
        dialog.set({"Handles": False})
        gui.wait_until_idle()
        shown = dialog.preview()
        dialog.close("OK")
        expected = gui.middle(255 * values(layer), *shown.shape[:2], bias=1)
        self.assertClose(shown[3:-3, 3:-3], expected[3:-3, 3:-3], 1.01)

    def test_the_keyboard_moves_the_center_and_the_focus(self):
        layer, _ = self.with_map()
        dialog = self.open(layer, {})
        dialog.take_keyboard()
        dialog["Preview"].focus()
        gui.press("ctrl+Right", "ctrl+Up")
        gui.wait_for(lambda: dialog["Center X"].value > 0.5 > dialog["Center Y"].value, "the move")
        dialog.set({SHAPE: BY_MAP})
        dialog["Preview"].focus()
        gui.press("ctrl+Left")
        self.wait_for_values({"Focus": 0.2}, 1e-6)
        dialog.close("Cancel")


class Maps(DepthBlur):
    def test_a_click_focuses_and_the_switch_shows_sigma(self):
        layer, _ = self.with_map()
        dialog = self.open(layer, {"Advanced": True, EDITABLE: True, SHAPE: BY_MAP})
        dialog.set({SIGMA: 6, OCCLUSION: False, "Dither": False})
        self.assertEqual(dialog["Map"].value, "depths")
        self.assertEqual((dialog[EDITABLE].sensitive, dialog[EDITABLE].value), (False, False))
        self.assertEqual(dialog.find_all("Angle"), [])
        gui.drag(self.on_screen(350, 100), self.on_screen(330, 100))
        gui.wait_until_idle()
        self.assertEqual(dialog["Focus"].value, 0)
        gui.click_at(*self.on_screen(250, 100))
        self.wait_for_values({"Focus": 0.6}, 1e-6)
        dialog.settle()
        gui.save_screenshot("variable-map", dialog)

        shares = np.abs(DEPTHS - 0.6) / 0.6
        dialog.set({"Show σ": True})
        self.assertClose(self.shown(), shares[..., None], 0.51 * LEVEL)
        dialog.set({"Show σ": False})
        shown = self.shown()
        dialog.set({"Show σ": True})
        dialog.close("OK")
        expected = exact.variable_blur(PHOTO, 6 * shares.round(9), srgb=True)
        self.assertClose(values(layer), expected, 0.65 * LEVEL)
        self.assertSame(shown, values(layer))

    def test_repeat_finds_the_map_by_its_name(self):
        first, _ = self.with_map()
        self.open(first, {SHAPE: BY_MAP, "Map": "another photograph"}).close("OK")
        second, _ = self.with_map()
        self.show(second.get_image(), second)
        gui.pick("Filters", "Repeat")
        gui.wait_for(second.get_image().is_dirty, "the repeated filter")
        gui.wait_for_plug_in()
        self.assertSame(read(second), read(first))
        dialog = gui.open_filter(TITLE)
        self.assertEqual(dialog["Map"].value, "another photograph")
        dialog["Save Settings"].activate()
        dialog.set({"Map": "depths"})
        dialog["Load Saved Settings"].activate()
        gui.wait_for(lambda: dialog["Map"].value == "another photograph", "the saved map")
        dialog.close("Cancel")

        without = new_layer(PHOTO)
        self.show(without.get_image())
        told = len(gui.messages())
        gui.pick("Filters", "Repeat")
        gui.wait_for(lambda: "is missing" in gui.messages()[told:], "the error")
        self.assertSame(values(without), PHOTO)

    def test_a_map_that_is_deleted_meanwhile_changes_nothing(self):
        layer, depth_map = self.with_map()
        dialog = self.open(layer, {SHAPE: BY_MAP})
        layer.get_image().remove_layer(depth_map)
        dialog.set({SIGMA: 3})
        dialog.close("OK")
        gui.wait_for(lambda: "has been deleted" in gui.messages(), "the error")
        self.assertSame(values(layer), PHOTO)

    def test_a_large_layer_is_shown_whole_with_its_map_in_place(self):
        layer = new_layer(np.tile(PHOTO, (5, 5, 1)), Gimp.Precision.FLOAT_LINEAR)
        image = layer.get_image()
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 1000, 0, 1000, 1500)
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.SELECTION))
        layer.set_edit_mask(False)
        Gimp.Selection.none(image)
        dialog = self.open(layer, {SHAPE: BY_MAP, "Show σ": True})
        row = gui.middle(dialog.preview(), 1, 400)[0, :, 0]
        self.assertEqual((row[:197].max(), row[203:].min()), (0, 255))
        dialog.close("Cancel")
