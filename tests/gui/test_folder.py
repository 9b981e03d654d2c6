"""The offer to turn effects on, in a GIMP that has only the copied folder. The cases run in order:
once the module has been copied, GIMP waits for its restart."""

from pathlib import Path

from automation import gui
from automation.scripting import Gimp, new_layer, values
from support import exact

CARRIED = Path(Gimp.directory(), "plug-ins/truegauss/gegl/truegauss.so")
COPY = Path.home() / ".local/share/gegl-0.4/plug-ins/truegauss.so"


def question(headline):
    def asked():
        window = gui.window("TrueGauss Effects")
        return headline in window.text() and window

    return gui.wait_for(asked, headline)


class Offer(gui.GuiTest):
    def open_blur(self):
        self.layer = new_layer(self.random.random((60, 80, 3)))
        self.show(self.layer.get_image())
        dialog = gui.open_filter("True Gaussian Blur")
        dialog.set({"Size X (σ)": 3, "Advanced": True})
        return dialog

    def assertChangesReadNoModule(self, dialog):
        def bytes_read():
            return int(Path(f"/proc/{dialog.pid}/io").read_text().split()[1])

        before = bytes_read()
        for sigma in (4, 3):
            dialog.set({"Size X (σ)": sigma})
        self.assertLess(bytes_read() - before, CARRIED.stat().st_size)

    def test_1_nothing_is_copied_without_consent(self):
        dialog = self.open_blur()
        self.assertFalse(dialog["Add as an editable effect"].sensitive)
        gui.save_screenshot("effects-offer", dialog)
        dialog["Turn On…"].activate()
        asked = question("Editable effects are off")
        self.assertIn(str(COPY), asked.text())
        gui.save_screenshot("effects-question", asked)
        gui.wait_for(lambda: asked["Close"].has(gui.State.FOCUSED), "the focus on Close")
        gui.press("Return")
        gui.wait_for(lambda: dialog.has(gui.State.ACTIVE), "the question to close")
        dialog.close("Cancel")
        self.assertFalse(COPY.exists())

    def test_2_an_outdated_module_is_noticed_and_replaced_and_the_blur_goes_on(self):
        COPY.write_text("left by an earlier version")
        dialog = self.open_blur()
        expected = exact.blur(values(self.layer), 3, srgb=True)
        dialog.wait_for_text("Editable effects need an update")
        gui.save_screenshot("effects-outdated", dialog)
        self.assertChangesReadNoModule(dialog)
        dialog["Update…"].activate()
        question("need an update")["Update"].activate()
        question("Restart GIMP, and effects will be on")["Close"].activate()
        self.assertEqual(COPY.read_bytes(), CARRIED.read_bytes())
        dialog.find("Restart Needed…")
        self.assertNotIn("need an update", dialog.text())
        dialog.close("OK")
        self.assertClose(values(self.layer), expected, 1 / 255)

    def test_3_the_menu_turns_them_off_and_on_without_an_image(self):
        gui.pick("Filters", "Blur", "TrueGauss Effects")
        asked = question("drops TrueGauss’s effects from any XCF file")
        gui.save_screenshot("effects-restart", asked)
        asked["Turn Off"].activate()
        asked = question("effects will be off")
        self.assertEqual(list(COPY.parent.iterdir()), [])
        asked["Turn On"].activate()
        question("effects will be on")["Close"].activate()
        gui.wait_for_plug_in()
        self.assertEqual(COPY.read_bytes(), CARRIED.read_bytes())
