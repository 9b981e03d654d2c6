"""Scale-Space Layers from the menu to the pixels."""

import re

import numpy as np
from automation import gui
from automation.scripting import Babl, Gegl, Gimp, Precision, new_layer, rendered, values
from gi.repository import GLib
from skimage import data
from support import exact, profiles
from support.dialogs import PixelsDialogTest


class Layers(PixelsDialogTest):
    TITLE = "Scale-Space Layers"

    def test_the_preview_steps_through_the_layers_and_one_undo_removes_them(self):
        pixels = data.astronaut()[:240, 100:400] / 255
        dialog = self.open(self.TITLE, pixels)
        dialog.set({"Make": "Bands of detail", "Size (σ)": 2, "Levels": 2})
        self.assertEqual(dialog["Show"].value, "Residual, σ = 4")
        self.assertFalse(dialog["Coarser layer"].sensitive)
        shown = [dialog.preview()]
        for _ in range(2):
            dialog["Finer layer"].activate()
            shown.insert(0, dialog.preview())
        self.assertFalse(dialog["Finer layer"].sensitive)
        gui.save_screenshot("layers", dialog)
        dialog.close("OK")

        group, _ = self.image.get_layers()
        for preview, layer in zip(shown, group.get_children(), strict=True):
            self.assertShows(preview, values(layer))
        self.assertSame(values(group)[..., :3], values(self.layer))
        gui.undo(self.image)
        self.assertEqual(self.image.get_layers(), [self.layer])

    def test_frequency_separation_is_one_click_from_any_settings(self):
        dialog = self.open(self.TITLE, self.random.uniform(0.1, 1, (50, 60, 4)))
        before = rendered(self.image)
        dialog.set({"Make": "Stack of blurs", "Size (σ)": 400, "Levels": 9})
        self.assertEqual(dialog["Levels"].value, 2)
        dialog.set({"Advanced": True, "Family": "Poisson"})
        self.assertFalse(dialog["Method"].sensitive)
        dialog.settle()
        gui.save_screenshot("layers-advanced", dialog)
        dialog.set({"Family": "Gaussian", "Size (σ)": 6})
        dialog["Frequency Separation"].activate()
        self.assertEqual(dialog["Show"].value, "Low frequency, σ = 6")
        self.assertFalse(dialog["Ratio"].sensitive)
        dialog.close("OK")
        self.assertEqual(len(self.image.get_layers()[0].get_children()), 2)
        self.assertSame(rendered(self.image), before)


class NeutralGray(gui.GuiTest):
    NOTE = re.compile(r"Neutral gray of a band: (#\w{6}), or RGB (\S+) of 100")

    def open(self, precision, channels=3, profile=None):
        layer = new_layer(self.random.uniform(0.3, 0.7, (40, 50, channels)), precision)
        self.image = layer.get_image()
        if profile:
            self.image.set_color_profile(Gimp.ColorProfile.new_from_icc_profile(profile))
        self.show(self.image)
        dialog = gui.open_filter("Scale-Space Layers")
        dialog["Frequency Separation"].activate()
        return dialog

    def on_sliders(self, percent, layer):
        """GIMP's color dialog takes them as non-linear values of the image's space."""
        color = Gegl.Color.new("black")
        encoding = Babl.format_with_space("R'G'B' double", layer.get_format())
        color.set_bytes(encoding, GLib.Bytes(np.full(3, percent / 100).tobytes()))
        return color

    def assertRemovesTexture(self, color, bound):
        high, low = self.image.get_layers()[0].get_children()
        Gimp.context_set_foreground(color)
        high.edit_fill(Gimp.FillType.FOREGROUND)
        self.assertClose(rendered(self.image)[..., :-1], values(low), bound)

    def test_filling_high_frequency_with_it_leaves_the_low(self):
        wide, gray = profiles.wide_gamut(1.75), profiles.gray(1.75)
        for precision, channels, profile, light, on_sliders in [
            ("U8_NON_LINEAR", 3, None, exact.to_linear(0.5), 0.5),
            ("U8_LINEAR", 3, None, 0.5, exact.to_srgb(0.5)),
            ("FLOAT_LINEAR", 3, None, 0.5, exact.to_srgb(0.5)),
            ("U16_LINEAR", 1, None, 0.5, exact.to_srgb(0.5)),
            ("U16_NON_LINEAR", 3, wide, 0.5**1.75, 0.5),
            ("U16_LINEAR", 3, wide, 0.5, 0.5 ** (1 / 1.75)),
            ("U16_NON_LINEAR", 1, gray, 0.5**1.75, 0.5),
        ]:
            with self.subTest(precision, channels=channels, has_profile=bool(profile)):
                dialog = self.open(getattr(Precision, precision), channels, profile)
                html, percent = dialog.wait_for_text(self.NOTE).groups()
                dialog.close("OK")
                self.assertClose(int(html[1:3], 16), 255 * exact.to_srgb(light), 0.501)
                self.assertClose(float(percent), 100 * on_sliders, 0.05)

                # A band doubles the half digit by which the gray is rounded. In linear light the
                # curves are at most 1.52 times as steep there, and storing adds one step.
                step = 1 / 255 if precision.startswith("U8") else 1 / 65535
                sliders = self.on_sliders(float(percent), self.image.get_layers()[0])
                self.assertRemovesTexture(Gimp.color_parse_hex(html), 1.52 / 255 + step)
                self.assertRemovesTexture(sliders, 1.52 / 1000 + step)

    def test_a_stack_has_none(self):
        dialog = self.open(Precision.U8_NON_LINEAR)
        self.assertEqual(dialog.wait_for_text(self.NOTE).groups(), ("#808080", "50.0"))
        dialog.set({"Make": "Stack of blurs"})
        self.assertNotIn("Neutral", dialog.text())
