"""What the preview puts on the screen."""

import numpy as np
from automation import gui
from automation.gui import middle
from automation.scripting import Gimp, Precision, blur, new_layer, read, rendered, select, values
from scipy import ndimage
from support import exact, profiles

TITLE, SIZE = "True Gaussian Blur", "Size X (σ)"
# GIMP's default.
CHECKS = (0.4, 0.6)


def in_view(picture, shown):
    return middle(picture, *shown.shape[:2], bias=1)


class PreviewTest(gui.GuiTest):
    def open(self, layer, settings):
        self.show(layer.get_image())
        dialog = gui.open_filter(TITLE)
        dialog.set({"Advanced": True} | settings)
        return dialog

    def assertShows(self, shown, picture, levels=1.5):
        """The picture is in the middle of the preview, over checks if it has alpha."""
        shown = middle(shown, *picture.shape[:2]) / 255
        if picture.shape[2] % 2:
            return self.assertClose(shown, picture, levels / 255)
        colors, alpha = picture[..., :-1], picture[..., -1:]
        errors = [np.abs(shown - colors * alpha - c * (1 - alpha)).max(axis=2) for c in CHECKS]
        self.assertClose(np.minimum(*errors), 0, (levels + 0.5) / 255)
        self.assertTrue(all(error.max() > 0.05 for error in errors), "one color of checks")


class EqualsResult(PreviewTest):
    def check(self, layer, settings):
        before = read(layer)
        dialog = self.open(layer, settings)
        shown = dialog.preview()
        dialog.close("OK")
        self.assertFalse(np.array_equal(read(layer), before))
        self.assertShows(shown, values(layer))

    def blocks(self, rows, columns, channels):
        return np.kron(self.random.random((rows, columns, channels)), np.ones((10, 10, 1)))

    def test_at_a_negative_offset_under_a_feathered_selection(self):
        for choice in ("The whole layer", "The selection’s rectangle", "Only selected pixels"):
            with self.subTest(choice):
                layer = new_layer(self.blocks(18, 24, 4), canvas=(140, 100), offsets=(-60, -40))
                y, x = np.mgrid[:100, :140]
                select(layer.get_image(), np.clip((45 - np.hypot(x - 110, y - 40)) / 20, 0, 1))
                self.check(layer, {SIZE: 7, "Read from": choice})

    def test_spreading_past_the_edges(self):
        settings = {SIZE: 8, "Edges": "Transparent or black", "Spread past the layer’s edges": True}
        for channels in (3, 4):
            with self.subTest(channels=channels):
                layer = new_layer(self.blocks(6, 8, channels))
                self.check(layer, settings)
                self.assertGreater(layer.get_width(), 80 + 6 * 8)

    def test_a_group_and_a_mask(self):
        layer = new_layer(self.blocks(6, 8, 4))
        image = layer.get_image()
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        image.reorder_item(layer, group, 0)
        image.set_selected_layers([group])
        dialog = self.open(group, {SIZE: 4})
        shown = dialog.preview()
        dialog.close("OK")
        self.assertShows(shown, rendered(image))

        layer = new_layer(self.blocks(6, 8, 4))
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.ALPHA))
        dialog = self.open(layer, {SIZE: 4})
        shown = dialog.preview()
        dialog.close("OK")
        layer.set_show_mask(True)
        self.assertShows(shown, rendered(layer.get_image())[..., :3])

    def test_a_group_in_which_an_effect_spreads(self):
        layer = new_layer(self.blocks(6, 8, 4))
        image = layer.get_image()
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        image.reorder_item(layer, group, 0)
        blur(layer, 6, boundary="zero", expand=True, editable=True)
        image.set_selected_layers([group])
        expected = rendered(image)
        dialog = self.open(group, {SIZE: 0})
        self.assertShows(dialog.preview(), expected)
        dialog.close("Cancel")

    def test_gray_with_locked_alpha(self):
        layer = new_layer(self.blocks(9, 12, 2), Precision.U16_NON_LINEAR)
        layer.set_lock_alpha(True)
        self.check(layer, {SIZE: 4, "Method": "Deriche"})

    def test_a_view_that_lies_inside_a_hole(self):
        pixels = np.kron(self.random.random((3, 4, 3)), np.ones((600, 600, 1)))
        pixels[100:-100, 100:-100] = np.nan
        layer = new_layer(pixels, Precision.FLOAT_NON_LINEAR)
        dialog = self.open(layer, {SIZE: 3})
        shown = dialog.preview()
        dialog.close("OK")
        self.assertGreater(values(layer).min(), 0)
        self.assertClose(shown / 255, in_view(values(layer), shown), 1.5 / 255)

    def test_a_part_of_a_large_layer_and_the_drafts_before_it(self):
        layer = new_layer(np.kron(self.random.random((11, 14, 3)), np.ones((100, 100, 1))))
        y, x = np.mgrid[:1100, :1400]
        select(layer.get_image(), np.hypot(x - 700, y - 550) > 120)
        dialog = self.open(layer, {"Edges": "Wrap around"})
        for sigma in (300, 2, 90, 25):
            dialog.set({SIZE: sigma})
        old = dialog.preview().astype(int)

        canvas, seen = dialog["Preview"], []
        dialog.set({SIZE: 60})
        gui.wait_for(lambda: seen.append(canvas.pixels()) or not canvas.has(gui.State.BUSY), "rest")
        new = dialog.preview().astype(int)
        for draft in seen:
            self.assertClose(np.minimum(abs(draft - old), abs(draft - new)), 0, 6)

        dialog["Fit in the preview"].activate()
        whole = dialog.preview()
        dialog.close("OK")
        self.assertShows(new, in_view(values(layer), new))
        zoom = whole.shape[1] / 1400
        small = ndimage.zoom(values(layer), (zoom, zoom, 1), order=1)
        self.assertLess(np.abs(middle(whole, *small.shape[:2]) / 255 - small).mean(), 1 / 255)


class Colors(PreviewTest):
    def test_a_wide_gamut_image_is_converted_for_the_screen(self):
        pixels = np.full((40, 40, 3), (150, 110, 90)) / 255
        layer = new_layer(pixels)
        profile = Gimp.ColorProfile.new_from_icc_profile(profiles.wide_gamut(1.8))
        layer.get_image().set_color_profile(profile)
        # Both under D50: ISO 22028-2, and the sRGB profile of the ICC.
        romm = [[0.7977, 0.1352, 0.0313], [0.2880, 0.7119, 0.0001], [0, 0, 0.8249]]
        srgb = [[0.4361, 0.3851, 0.1431], [0.2225, 0.7169, 0.0606], [0.0139, 0.0971, 0.7141]]
        expected = exact.to_srgb(pixels**1.8 @ np.linalg.solve(srgb, romm).T)
        self.assertShows(self.open(layer, {}).preview(), expected)

    def test_linear_light_past_white_is_shown_as_white(self):
        pixels = np.broadcast_to(np.linspace(0, 2, 200)[:, None], (20, 200, 3))
        dialog = self.open(new_layer(pixels, Precision.FLOAT_LINEAR), {SIZE: 0})
        self.assertShows(dialog.preview(), exact.to_srgb(np.minimum(pixels, 1)))


class Viewing(PreviewTest):
    def setUp(self):
        super().setUp()
        self.layer = new_layer(self.random.random((600, 800, 1)))
        self.pixels = values(self.layer)
        self.blurred = exact.blur(self.pixels, 1.5, srgb=True)
        self.dialog = self.open(self.layer, {})
        self.canvas = self.dialog["Preview"]

    def wait_to_see(self, picture):
        """The middle of the picture. The canvas may have a focus ring."""

        def is_shown():
            shown = self.canvas.pixels()
            return np.abs(shown / 255 - in_view(picture, shown))[4:-4, 4:-4].max() <= 1.5 / 255

        gui.wait_for(is_shown, "the picture")

    def test_panning_zooming_and_resizing(self):
        self.wait_to_see(self.blurred)
        x, y = self.canvas.point()
        gui.drag((x, y), (x + 50, y - 20))
        self.wait_to_see(np.roll(self.blurred, (-20, 50), (0, 1)))
        gui.drag((x, y), (x - 50, y + 20))
        self.wait_to_see(self.blurred)

        width = self.canvas.box()[2]
        gui.xdotool("getactivewindow", "windowsize", self.dialog.box()[2] + 100, 600)
        gui.wait_for(lambda: self.canvas.box()[2] > width + 50, "a wider preview")
        self.wait_to_see(self.blurred)

        gui.press(*["plus"] * 7)
        self.dialog.wait_for_text("800%")
        self.wait_to_see(np.kron(middle(self.blurred, 100, 100), np.ones((8, 8, 1))))
        gui.click_at(x, y, button=5)
        self.dialog.wait_for_text("600%")
        gui.press("0")
        self.dialog.wait_for_text(f"{100 * self.canvas.box()[3] / 600:.0f}%")

    def test_the_split_has_the_original_on_the_left(self):
        self.dialog.set({"Split view": True})
        for share in (0.5, 0.25):
            gui.drag(self.canvas.point(), self.canvas.point(share))

            def is_split():
                # Below the labels, and beside the line's handle.
                shown = self.canvas.pixels()
                line = int(share * shown.shape[1])
                before, after = (
                    np.abs(shown / 255 - in_view(picture, shown))[40:-4]
                    for picture in (self.pixels, self.blurred)
                )
                return max(before[:, 4 : line - 15].max(), after[:, line + 15 : -4].max()) < 0.006

            gui.wait_for(is_split, f"a split at {share}")
