"""Saved settings and Reset, where numbers are written with a decimal comma."""

from pathlib import Path

from automation import gui
from automation.scripting import Gimp, Precision, new_layer, values
from support import exact

TITLE, SIZE_X, SIZE_Y = "True Gaussian Blur", "Size X (σ)", "Size Y (σ)"
FACTORY = {SIZE_X: 1.5, SIZE_Y: 1.5, "Method": "Automatic", "Edges": "Mirror"}
OWN = {
    SIZE_X: 2.25,
    SIZE_Y: 0.75,
    "Method": "Alvarez–Mazorra",
    "Passes (K)": 17,
    "Edges": "Wrap around",
}


class Settings(gui.GuiTest):
    def setUp(self):
        super().setUp()
        self.pixels = self.random.random((60, 80, 3))
        self.layer = new_layer(self.pixels, Precision.FLOAT_LINEAR)
        self.show(self.layer.get_image())
        self.dialog = gui.open_filter(TITLE)

    def assertHas(self, settings):
        self.assertEqual({name: self.dialog[name].value for name in settings}, settings)

    def reset(self, to):
        self.dialog["Reset"].activate()
        self.dialog[f"Reset to {to}"].activate()

    def saved_file(self):
        [path] = (Path(Gimp.directory()) / "plug-in-settings").glob("*blur.default")
        return path

    def test_a_size_is_typed_with_a_comma(self):
        self.dialog.take_keyboard()
        gui.press("alt+x", "ctrl+a", "2", "comma", "5", "alt+o")
        gui.wait_for_plug_in()
        self.assertClose(values(self.layer), exact.blur(self.pixels, 2.5), 2e-4)

    def test_saving_loading_and_both_resets(self):
        factory = self.dialog.preview()
        self.dialog["Unchain"].activate()
        self.dialog.set(OWN)
        own = self.dialog.preview()
        gui.save_screenshot("blur-light")
        self.dialog["Save Settings"].activate()
        self.assertIn("(sigma-x 2.25)", self.saved_file().read_text())
        self.reset("Factory Defaults")
        self.assertHas(FACTORY)
        self.dialog.find("Unchain")
        self.assertSame(self.dialog.preview(), factory)
        self.dialog["Load Saved Settings"].activate()
        self.assertHas(OWN)
        self.assertSame(self.dialog.preview(), own)
        self.dialog.close("OK")

        self.dialog = gui.open_filter(TITLE)
        self.assertHas(OWN)
        self.dialog.set({"Method": "Deriche", "Order (K)": 2, SIZE_X: 30})
        self.reset("Initial Values")
        self.assertHas(OWN)

    def test_a_file_edited_out_of_range_loads_as_the_nearest_settings(self):
        self.dialog["Save Settings"].activate()
        self.saved_file().write_text('(sigma-x -4) (sigma-y 1e9) (method "x") (k 99) (space "y")')
        self.dialog["Load Saved Settings"].activate()
        self.assertHas({SIZE_X: 0, SIZE_Y: 1500, "Method": "Automatic"})
        self.dialog.close("OK")
        self.assertClose(values(self.layer), self.pixels.mean(axis=0), 2e-4)
