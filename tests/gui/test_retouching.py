"""Selections, new layers and cut-outs in the dialogs, as a retoucher meets them."""

import tempfile
from pathlib import Path

import numpy as np
from automation import gui
from automation.scripting import (
    Gimp,
    Gio,
    add_layer,
    new_layer,
    read,
    rendered,
    select,
    values,
    write,
)
from PIL import Image
from skimage import data
from support import exact
from support.stored import FIRST_RELEASE

BLUR, SIZE = "True Gaussian Blur", "Size X (σ)"
EDITABLE, AS_LAYER = "Add as an editable effect", "Put the result on a new layer"
READ = "Read from"
WHOLE, RECTANGLE, SELECTED = "The whole layer", "The selection’s rectangle", "Only selected pixels"
SPREAD = "Let the blur spread"
PORTRAIT = data.astronaut()[:200, 120:360] / 255
FACE = np.s_[70:140, 60:140]
LEVEL = 1 / 255


class SelectionTest(gui.GuiTest):
    def open(self, layer, settings, title=BLUR):
        self.show(layer.get_image(), layer)
        dialog = gui.open_filter(title)
        dialog.set({"Advanced": True} | settings)
        return dialog

    def portrait(self, pixels=PORTRAIT):
        layer = new_layer(pixels)
        layer.get_image().select_rectangle(Gimp.ChannelOps.REPLACE, 60, 70, 80, 70)
        return layer

    def accept(self, dialog, image):
        """Presses OK, holds the preview against the canvas, and returns that."""
        shown = gui.middle(dialog.preview(), image.get_height(), image.get_width()) / 255
        dialog.close("OK")
        canvas = rendered(image)[..., :3]
        self.assertClose(shown, canvas, 1.5 * LEVEL)
        return canvas

    def repeat(self, image):
        gui.pick("Filters", "Repeat")
        gui.wait_for(image.is_dirty, "the repeated filter")
        gui.wait_for_plug_in()


class Reading(SelectionTest):
    def test_the_dialog_and_repeat_start_with_no_seam(self):
        expected = PORTRAIT.copy()
        expected[FACE] = exact.blur(PORTRAIT, 12, srgb=True)[FACE]
        layer = self.portrait()
        dialog = self.open(layer, {SIZE: 12})
        self.assertEqual(dialog[READ].value, WHOLE)
        self.assertClose(self.accept(dialog, layer.get_image()), expected, LEVEL)

        layer = self.portrait()
        self.show(layer.get_image())
        self.repeat(layer.get_image())
        self.assertClose(values(layer), expected, LEVEL)

    def test_each_choice_is_previewed_and_remembered(self):
        y, x = np.mgrid[:200, :240]
        share = np.clip((60 - np.hypot(x - 110, y - 90)) / 10, 0, 1)
        results, last = [], WHOLE
        for choice in (RECTANGLE, SELECTED, WHOLE):
            layer = new_layer(PORTRAIT)
            select(layer.get_image(), share)
            dialog = self.open(layer, {SIZE: 12})
            self.assertEqual(dialog[READ].value, last)
            dialog.set({READ: (last := choice)})
            results.append(self.accept(dialog, layer.get_image()))
        for i in range(3):
            self.assertGreater(abs(results[i] - results[i - 1]).max(), 10 * LEVEL)

    def test_the_other_filters_preview_both_choices(self):
        strength = np.full(PORTRAIT.shape, 5 * LEVEL)
        strength[FACE] = 20 * LEVEL
        noisy = np.clip(PORTRAIT + strength * self.random.standard_normal(PORTRAIT.shape), 0, 1)
        for title in ("Gaussian Derivatives", "Poisson Blur", "Scale-Adaptive Smoothing"):
            with self.subTest(title):
                results = []
                for choice in (WHOLE, RECTANGLE):
                    layer = self.portrait(noisy)
                    dialog = self.open(layer, {READ: choice}, title)
                    self.assertEqual([e.name for e in dialog[READ].entries()], [WHOLE, RECTANGLE])
                    results.append(self.accept(dialog, layer.get_image()))
                self.assertGreater(abs(results[0] - results[1]).max(), 3 * LEVEL)

    def test_auto_gain_fills_the_range_of_the_selection_and_its_edge(self):
        pixels = np.zeros((200, 240, 3))
        pixels[:, 140:] = 0.5
        pixels[:, 200:] = 1
        layer = self.portrait(pixels)
        dialog = self.open(layer, {}, "Gaussian Derivatives")
        dialog["Auto Gain"].activate()
        gui.wait_for(lambda: dialog["Gain"].value != 1, "the gain")
        self.assertClose(self.accept(dialog, layer.get_image())[FACE].max(), 1, LEVEL)

    def test_settings_saved_by_release_0_1_0_open_whole(self):
        folder = Path(Gimp.directory(), "plug-in-settings")
        folder.mkdir()
        (folder / "GimpProcedureConfigRun-plug-in-truegauss-blur.last").write_text(
            (FIRST_RELEASE / "blur.last").read_text()
        )
        dialog = self.open(self.portrait(), {})
        stored = {
            SIZE: 2.25, "Size Y (σ)": 0.75, "Method": "Deriche", "Order (K)": 3,
            "Edges": "Wrap around", "Mix colors in": "Perceptual values", "As published": True,
            READ: SELECTED, EDITABLE: False, AS_LAYER: False,
        }  # fmt: skip
        self.assertEqual({name: dialog[name].value for name in stored}, stored)


class NewLayers(SelectionTest):
    def test_an_effect_with_a_selection_goes_on_a_new_layer_in_one_undo_step(self):
        layer = self.portrait()
        image = layer.get_image()
        selection = read(image.get_selection())
        dialog = self.open(layer, {SIZE: 8})
        self.assertFalse(dialog[AS_LAYER].value)
        dialog.set({EDITABLE: True})
        self.assertTrue(dialog[AS_LAYER].value)
        dialog.settle()
        gui.save_screenshot("blur-selection", dialog)
        dialog.close("OK")
        copy, _ = image.get_layers()
        self.assertEqual((len(copy.get_filters()), layer.get_filters()), (1, []))
        gui.undo(image)
        self.assertEqual((image.get_layers(), image.get_channels()), ([layer], []))
        self.assertSame(read(image.get_selection()), selection)

        gui.pick("Edit", "Redo")
        gui.wait_for(image.is_dirty, "the redone step")
        expected = PORTRAIT.copy()
        expected[FACE] = exact.blur(PORTRAIT, 8, srgb=True)[FACE]
        self.assertClose(rendered(image)[..., :3], expected, LEVEL)

        # Without a selection it is an ordinary effect again.
        layer = new_layer(PORTRAIT)
        self.show(layer.get_image())
        self.repeat(layer.get_image())
        self.assertEqual((len(layer.get_image().get_layers()), len(layer.get_filters())), (1, 1))

    def test_undo_selects_no_saved_channel(self):
        """Whether a new layer is made, or the operation mixes a large selection."""
        for settings in ({AS_LAYER: True}, {AS_LAYER: False}):
            layer = new_layer(np.tile(PORTRAIT, (4, 4, 1)))
            image, before = layer.get_image(), read(layer)
            image.select_ellipse(Gimp.ChannelOps.REPLACE, 5, 5, 950, 790)
            saved = Gimp.Selection.save(image)
            self.open(layer, {SIZE: 4} | settings).close("OK")
            gui.undo(image)
            self.assertEqual(image.get_selected_layers(), [layer])
            self.assertEqual(image.get_channels(), [saved])
            self.assertSame(read(image.get_selection()), read(saved))
            self.assertSame(read(layer), before)

    def test_repeat_blurs_a_second_face(self):
        layer = self.portrait()
        image = layer.get_image()
        dialog = self.open(layer, {SIZE: 8, EDITABLE: True})
        dialog.wait_for_text("goes on a new layer")
        dialog.close("OK")
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 160, 10, 60, 50)
        image.clean_all()
        self.repeat(image)
        expected = PORTRAIT.copy()
        for face in (FACE, np.s_[10:60, 160:220]):
            expected[face] = exact.blur(PORTRAIT, 8, srgb=True)[face]
        self.assertClose(rendered(image)[..., :3], expected, LEVEL)

    def test_a_layer_that_a_copy_would_not_cover_takes_the_effect_itself(self):
        gray = np.full((200, 240, 4), [0.5, 0.5, 0.5, 1])
        changes = {
            "mode": lambda layer: layer.set_mode(Gimp.LayerMode.MULTIPLY),
            "opacity": lambda layer: layer.set_opacity(50),
            "mask": lambda layer: layer.add_mask(layer.create_mask(Gimp.AddMaskType.COPY)),
            "alpha": lambda layer: write(layer, gray * [1, 1, 1, 0.5]),
        }
        for name, change in changes.items():
            with self.subTest(name):
                image = self.portrait().get_image()
                layer = add_layer(image, gray)
                change(layer)
                if layer.get_mask():
                    layer.set_edit_mask(False)
                before = rendered(image)
                dialog = self.open(layer, {SIZE: 8, EDITABLE: True})
                self.assertFalse(dialog[AS_LAYER].value)
                dialog.set({AS_LAYER: True})
                dialog.wait_for_text("acts twice")
                dialog.set({AS_LAYER: False})
                dialog.close("OK")
                self.assertEqual(len(layer.get_filters()), 1)
                self.assertClose(rendered(image), before, 1.01 * LEVEL)

        layer = add_layer(self.portrait().get_image(), gray)
        self.assertTrue(self.open(layer, {})[AS_LAYER].value)

    def test_the_user_may_say_otherwise_and_is_warned(self):
        layer = self.portrait()
        dialog = self.open(layer, {EDITABLE: True, AS_LAYER: False})
        dialog.wait_for_text("stays where it is")
        gui.save_screenshot("blur-warning", dialog)
        self.accept(dialog, layer.get_image())
        self.assertEqual((len(layer.get_image().get_layers()), len(layer.get_filters())), (1, 1))
        self.assertFalse(self.open(self.portrait(), {})[AS_LAYER].value)

    def test_an_effect_on_selected_pixels_always_gets_one(self):
        layer = new_layer(PORTRAIT)
        image = layer.get_image()
        image.select_ellipse(Gimp.ChannelOps.REPLACE, 60, 30, 110, 140)
        Gimp.Selection.feather(image, 6)
        Gimp.Selection.invert(image)
        dialog = self.open(layer, {SIZE: 9, EDITABLE: True, AS_LAYER: False, READ: SELECTED})
        self.assertEqual((dialog[AS_LAYER].value, dialog[AS_LAYER].sensitive), (True, False))
        self.accept(dialog, image)
        self.assertEqual([len(each.get_filters()) for each in image.get_layers()], [1, 0])

    def test_the_preview_shows_the_original_through_a_translucent_copy(self):
        pixels = np.zeros((60, 80, 4))
        pixels[20:40, 30:50] = 1
        layer = new_layer(pixels)
        shown = gui.middle(self.open(layer, {SIZE: 9, AS_LAYER: True}).preview(), 60, 80)
        self.assertClose(shown[20:40, 30:50], 255, 0)
        self.assertLess(shown[30, 29, 0], 220)


class CutOuts(SelectionTest):
    def text_on_white(self):
        image = new_layer(np.ones((200, 300, 3))).get_image()
        font = gui.wait_for(Gimp.context_get_font, "GIMP's fonts")
        text = Gimp.TextLayer.new(image, "Blur", font, 40, Gimp.Unit.pixel())
        image.insert_layer(text, None, 0)
        text.set_offsets(100, 75)
        return text

    def test_text_spreads_when_only_the_size_is_moved(self):
        for editable in (False, True):
            with self.subTest(editable=editable):
                text = self.text_on_white()
                image = text.get_image()
                expected = exact.blur(rendered(image)[..., :3], 8, srgb=True)
                dialog = self.open(text, {SIZE: 8, EDITABLE: editable})
                self.assertEqual(dialog["Edges"].value, SPREAD)
                dialog.settle()
                gui.save_screenshot("blur-text", dialog)
                dialog.close("OK")
                self.assertClose(rendered(image)[..., :3], expected, 2 * LEVEL)

    def test_a_photograph_keeps_its_edges_after_that_and_beside_that(self):
        opaque = np.dstack([PORTRAIT, np.ones((200, 240))])
        for title in (BLUR, "Poisson Blur"):
            with self.subTest(title):
                photo = new_layer(opaque)
                cut_out = add_layer(photo.get_image(), opaque[:30, :30], (50, 50))
                self.show(photo.get_image(), cut_out, photo)
                gui.open_filter(title).close("OK")
                self.assertLess(values(cut_out)[0, :, 3].max(), LEVEL)
                self.assertClose(values(photo)[..., 3], 1, 0)

                photo = new_layer(opaque)
                self.show(photo.get_image())
                self.repeat(photo.get_image())
                self.assertClose(values(photo)[..., 3], 1, 0)

    def test_the_user_may_choose_the_mirror_until_a_reset(self):
        text = self.text_on_white()
        width = text.get_width()
        self.open(text, {"Edges": "Mirror"}).close("OK")
        self.assertEqual(text.get_width(), width)
        dialog = self.open(self.text_on_white(), {})
        self.assertEqual(dialog["Edges"].value, "Mirror")
        dialog["Reset"].activate()
        dialog["Reset to Factory Defaults"].activate()
        self.assertEqual(dialog["Edges"].value, SPREAD)

    def test_edges_says_mirror_while_nothing_can_spread(self):
        dialog = self.open(self.text_on_white(), {"Keep opacity": True})
        self.assertEqual(dialog["Edges"].value, "Mirror")
        dialog.set({"Keep opacity": False})
        self.assertEqual(dialog["Edges"].value, SPREAD)

    def test_a_group_is_warned_of_gimp_3_0(self):
        image = new_layer(PORTRAIT).get_image()
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        add_layer(image, np.ones((30, 30, 4)), (50, 50), group)
        dialog = self.open(group, {})
        if Gimp.version().startswith("3.0."):
            dialog.wait_for_text("transparent layer")
        else:
            dialog.settle()
            self.assertNotIn("transparent layer", dialog.text())


# GIMP 3.0 has no such layers.
if hasattr(Gimp, "LinkLayer"):

    class LiveLayers(SelectionTest):
        def test_a_link_layer_gets_an_effect(self):
            path = Path(self.enterContext(tempfile.TemporaryDirectory()), "linked.png")
            Image.fromarray(np.rint(255 * PORTRAIT).astype("u1")).save(path)
            image = new_layer(np.ones((200, 240, 3))).get_image()
            link = Gimp.LinkLayer.new(image, Gio.File.new_for_path(str(path)))
            image.insert_layer(link, None, 0)
            before = read(link)
            dialog = self.open(link, {SIZE: 5})
            self.assertEqual((dialog[EDITABLE].value, dialog[EDITABLE].sensitive), (True, False))
            self.assertIn("rasterize", dialog[EDITABLE].description)
            self.accept(dialog, image)
            self.assertEqual((len(link.get_filters()), link.is_rasterized()), (1, False))
            self.assertSame(read(link), before)
