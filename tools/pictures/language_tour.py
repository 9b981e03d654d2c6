"""Photographs the menu and every dialog, and fails where one is larger than the screen."""

import gettext
import re

from automation import gui
from automation.gui import Role
from automation.languages import BUILD
from automation.scripting import blur, new_layer
from skimage import data

gettext.bindtextdomain("truegauss", BUILD / "po")

FILTERS = {
    "blur": ("T_rue Gaussian Blur…", "True Gaussian Blur"),
    "derivative": ("Gaussian _Derivatives…", "Gaussian Derivatives"),
    "layers": ("Scale-Space La_yers…", "Scale-Space Layers"),
    "poisson": ("P_oisson Blur…", "Poisson Blur"),
    "adaptive": ("Scale-_Adaptive Smoothing…", "Scale-Adaptive Smoothing"),
    "variable": ("Dept_h Blur…", "Depth Blur"),
    "sharpen": ("True Gauss_ian Sharpen…", "True Gaussian Sharpen"),
}
VIEWS = ["Side by Side", "Difference", "Level Lines", "Kernel", "Semigroup", "Table"]


def shown(english: str, domain: str = "truegauss") -> str:
    return gettext.dgettext(domain, english).replace("_", "")


def gimp_menu(english: tuple[str, str]) -> str:
    """Its name without the mnemonic, which Chinese appends."""
    return re.sub(r"\(_.\)|_", "", gettext.dpgettext("gimp30", *english))


BLUR_MENU = [gimp_menu(("filters-action", name)) for name in ("Filte_rs", "_Blur")]


class Tour(gui.GuiTest):
    def setUp(self) -> None:
        super().setUp()
        self.layer = new_layer(data.coffee()[100:260, 200:440] / 255)
        self.show(self.layer.get_image())

    def open(self, entry: str, title: str) -> gui.Dialog:
        gui.pick(*BLUR_MENU, shown(entry))
        return gui.Dialog(shown(title))

    def photograph(self, name: str, window: gui.Widget) -> None:
        gui.wait_until_idle()
        gui.save_screenshot(name, window)
        _, _, width, height = window.box()
        self.assertLessEqual(width, gui.screen().shape[1], name)
        self.assertLessEqual(height, gui.screen().shape[0], name)

    def test_menu(self) -> None:
        for depth in (1, 2):
            item = gui.menu_item(*BLUR_MENU[:depth])
            gui.wait_for(lambda: item.has(gui.State.SHOWING), "the menu")
            gui.click_at(*item.point())
        last = gui.menu_item(*BLUR_MENU, shown(FILTERS["blur"][0]))
        gui.wait_for(lambda: last.has(gui.State.SHOWING), "the entries")
        gui.wait_until_idle()
        gui.save_screenshot("menu")
        gui.press("Escape", "Escape")
        gui.park_pointer()

    def test_filters(self) -> None:
        for name, (entry, title) in FILTERS.items():
            dialog = self.open(entry, title)
            for expander in dialog.find_all(shown("_Advanced"), Role.TOGGLE_BUTTON):
                expander.value = True
            dialog.settle()
            self.photograph(name, dialog)
            dialog.close(shown("_Cancel", "gimp30-libgimp"))

    def test_comparison(self) -> None:
        dialog = self.open("Compar_e Blur Methods…", "Compare Blur Methods")
        for view in VIEWS:
            dialog[shown(view)].activate()
            dialog.settle()
            self.photograph("compare-" + view.lower().replace(" ", "-"), dialog)
        dialog.close(shown("_Cancel", "gimp30-libgimp"))

    def test_effect_editor(self) -> None:
        blur([self.layer], 2, editable=True)
        editor = gui.EffectEditor(self.layer, shown("True Gaussian Blur"))
        self.photograph("effect", editor)
        editor.close(shown("_Cancel", "gimp30"))
