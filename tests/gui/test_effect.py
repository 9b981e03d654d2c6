"""An editable blur, changed later in GIMP's own editor."""

import numpy as np
from support import exact, gui
from support.gui import Role
from support.inside import new_layer, rendered, values
from support.suite import METHODS

TITLE = "True Gaussian Blur"


def wait_for_canvas(picture):
    """Until a stretch from the picture's middle row is somewhere on the screen."""
    stretch = np.rint(255 * picture[len(picture) // 2, 10:70])

    def is_shown():
        screen = gui.screen().astype(np.int16)
        starts = np.argwhere((abs(screen[:, : -len(stretch)] - stretch[0]) <= 1).all(axis=2))
        return any(abs(screen[y, x : x + len(stretch)] - stretch).max() <= 1 for y, x in starts)

    gui.wait_for(is_shown, "the blur on the canvas", interval=0.2)


def open_editor():
    window = gui.main_window()
    row = window.find(role=Role.TREE_TABLE).find_all(role=Role.TABLE_CELL)
    # After the eye and the lock.
    gui.click_at(*row[2].point())
    gui.click_at(*window.find(TITLE, Role.TABLE_CELL).point())

    def edit_button():
        buttons = window.find_all(role=Role.PUSH_BUTTON)
        return next((b for b in buttons if b.description.startswith("Edit the selected f")), None)

    button = gui.wait_for(edit_button, "the button")
    gui.wait_for(lambda: button.sensitive, "a selected effect")
    button.activate()
    return gui.window(TITLE)


class Editing(gui.GuiTest):
    def test_from_the_layers_list_of_effects(self):
        layer = new_layer(np.kron(self.random.random((6, 8, 3)), np.ones((20, 20, 1))))
        pixels = values(layer)
        self.show(layer.get_image())
        gui.xdotool("search", "--onlyvisible", "--name", "GIMP$", "windowsize", 1360, 740)
        dialog = gui.open_filter(TITLE)
        dialog.set({"Size X (σ)": 2, "Advanced": True, "Add as an editable effect": True})
        dialog.close("OK")
        wait_for_canvas(exact.blur(pixels, 2, srgb=True))

        editor = open_editor()
        # GIMP's sliders have no accessible names.
        across, down, k, gamma, tolerance = editor.find_all(role=Role.SPIN_BUTTON)
        self.assertEqual((across.value, down.value), (2, 2))
        optional = [k, gamma, tolerance, editor["As published"]]
        method = editor.find("Automatic", Role.COMBO_BOX)
        applying = {}
        for index in reversed(range(len(METHODS))):
            method.node.select_child(index)
            applying[method.name] = [control.sensitive for control in optional]
        self.assertEqual(applying["Deriche"], [True, False, False, True])
        self.assertEqual(applying["Diffusion"], [False, True, False, False])
        self.assertEqual(applying["Automatic"], [False, False, True, False])

        across.value = 7
        self.assertEqual(down.value, 7)
        expected = exact.blur(pixels, 7, srgb=True)
        wait_for_canvas(expected)
        editor["OK"].activate()
        [effect] = layer.get_filters()
        self.assertEqual(effect.get_operation_name(), "truegauss:blur")
        self.assertClose(rendered(layer.get_image())[..., :3], expected, 1 / 255)
        self.assertSame(values(layer), pixels)
