"""What all the dialogs have in common, on a photograph."""

from automation import gui
from automation.gui import Role, State
from automation.scripting import Gimp, new_layer, read
from skimage import data

TITLES = [
    "True Gaussian Blur",
    "Compare Blur Methods",
    "Gaussian Derivatives",
    "Scale-Space Layers",
    "Poisson Blur",
    "Scale-Adaptive Smoothing",
    "Depth Blur",
    "True Gaussian Sharpen",
]
# Of the entries that GIMP 3.0 has in Filters > Blur.
GIMPS_KEYS = "cfglmnpstuvz"
CONTROLS = (Role.SPIN_BUTTON, Role.COMBO_BOX, Role.CHECK_BOX)


def key_of(widget):
    has_action = widget.node.get_action_iface() and widget.node.get_n_actions()
    return widget.node.get_key_binding(0).split(";")[0] if has_action else ""


def has_focus(widget):
    return any(part.has(State.FOCUSED) for part in [widget, *widget.descendants()])


class EveryDialog(gui.GuiTest):
    def check_looks(self, dialog):
        x, y, width, height = dialog.box()
        self.assertTrue(x >= 0 and y >= 0 and x + width <= 1366 and y + height <= 768)
        self.assertEqual(dialog.find_all(role=Role.SCROLL_BAR) + dialog.find_all("Help"), [])
        widgets = list(dialog.descendants())
        explained = [w for w in widgets if w.role in (*CONTROLS, Role.DRAWING_AREA)]
        self.assertGreater(len(explained), 5)
        self.assertEqual([w for w in explained if not (w.name and w.description)], [])
        keys = [key for key in map(key_of, widgets) if key]
        self.assertCountEqual(keys, set(keys))

    def check_tab_reaches_every_slider_and_switch(self, dialog):
        roles = (Role.SPIN_BUTTON, Role.CHECK_BOX)
        unvisited = [w for w in dialog.descendants() if w.role in roles and w.sensitive]
        dialog.take_keyboard()
        for _ in range(150):
            dialog.press_and_wait("Tab")
            unvisited = [widget for widget in unvisited if not has_focus(widget)]
            if not unvisited:
                break
        self.assertEqual(unvisited, [])

    def test_it_fits_explains_itself_and_takes_the_keyboard(self):
        layer = new_layer(data.chelsea() / 255)
        image, before = layer.get_image(), read(layer)
        self.show(image)
        for title in TITLES:
            with self.subTest(title):
                dialog = gui.open_filter(title)
                if dialog.find_all("Advanced"):
                    dialog.set({"Advanced": True})
                dialog.settle()
                gui.save_screenshot(title.lower().replace(" ", "-"), dialog)
                try:
                    self.check_looks(dialog)
                    self.check_tab_reaches_every_slider_and_switch(dialog)
                finally:
                    dialog.take_keyboard()
                    gui.press("Escape")
                    gui.wait_for_plug_in()
                self.assertSame(read(layer), before)
                self.assertEqual((image.is_dirty(), len(Gimp.get_images())), (False, 1))

    def test_each_has_a_key_of_its_own_in_the_menu(self):
        names = ["blur", "compare", "derivative", "layers", "poisson", "adaptive"]
        names += ["variable", "sharpen"]
        procedures = [Gimp.get_pdb().lookup_procedure(f"plug-in-truegauss-{n}") for n in names]
        keys = [p.get_menu_label().split("_")[1][0].lower() for p in procedures]
        self.assertCountEqual(keys, set(keys) - set(GIMPS_KEYS))
