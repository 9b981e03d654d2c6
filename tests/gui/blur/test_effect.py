"""The blur in GIMP's own filter tool: from the menu, and as the editor of an effect."""

import numpy as np
from automation import gui
from automation.gui import Role
from automation.scripting import Gegl, add_layer, apply, blur, new_layer, rendered, values
from support import exact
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


class Editing(gui.GuiTest):
    def test_from_the_layers_list_of_effects(self):
        layer = new_layer(np.kron(self.random.random((6, 8, 3)), np.ones((20, 20, 1))))
        pixels = values(layer)
        self.show(layer.get_image())
        dialog = gui.open_filter(TITLE)
        dialog.set({"Size X (σ)": 2, "Advanced": True, "Add as an editable effect": True})
        dialog.close("OK")
        wait_for_canvas(exact.blur(pixels, 2, srgb=True))

        editor = gui.EffectEditor(layer, TITLE)
        # GIMP's sliders have no accessible names.
        across, down = editor.find_all(role=Role.SPIN_BUTTON)[:2]
        self.assertEqual((across.value, down.value), (2, 2))
        method = editor.find("Automatic", Role.COMBO_BOX)
        # The values of K, γ and the tolerance, and whether "As published" is there.
        applying = {"Deriche": [0, True], "Diffusion": [0.333, False], "Automatic": [1e-4, False]}

        def shown():
            sliders = editor.find_all(role=Role.SPIN_BUTTON)[2:]
            values = [float(f"{slider.value:.3g}") for slider in sliders]
            return [*values, bool(editor.find_all("As published"))]

        for index in reversed(range(len(METHODS))):
            method.node.select_child(index)
            if controls := applying.pop(method.name, None):
                gui.wait_for(lambda: shown() == controls, f"only the controls of {method.name}")
        self.assertEqual(applying, {})

        across.value = 7
        self.assertEqual(down.value, 7)
        expected = exact.blur(pixels, 7, srgb=True)
        wait_for_canvas(expected)
        editor.close("OK")
        [effect] = layer.get_filters()
        self.assertEqual(effect.get_operation_name(), "truegauss:blur")
        self.assertClose(rendered(layer.get_image())[..., :3], expected, 1 / 255)
        self.assertSame(values(layer), pixels)

    def test_each_of_several_effects_opens_with_its_own_size(self):
        lower = new_layer(self.random.random((60, 80, 3)))
        upper = add_layer(lower.get_image(), self.random.random((30, 40, 3)), name="upper")
        effects = [(lower, TITLE, 3), (upper, TITLE, 5)]
        for layer, _, sigma in effects:
            blur(layer, sigma, editable=True)
        apply("plug-in-truegauss-poisson", lower, scale=4, editable=True)
        self.show(lower.get_image(), lower)
        for layer, name, size in [(lower, "Poisson Blur", 4), *effects]:
            editor = gui.EffectEditor(layer, name)
            self.assertEqual(editor.find(role=Role.SPIN_BUTTON).value, size)
            editor.close("Cancel")


class OnCanvas(gui.GuiTest):
    def test_the_menu_entry_previews_on_the_canvas_and_merges(self):
        layer = new_layer(np.kron(self.random.random((6, 8, 3)), np.ones((20, 20, 1))))
        pixels = values(layer)
        self.show(layer.get_image())
        tool = gui.FilterTool("On-Canvas True Gaussian Blur")
        for sigma in (4, 20):
            tool.find(role=Role.SPIN_BUTTON).value = sigma
            wait_for_canvas(exact.blur(pixels, sigma, srgb=True))
        gui.save_screenshot("blur-on-canvas")
        tool["Merge filter"].value = True
        tool.close("OK")
        gui.wait_for(layer.get_image().is_dirty, "the merge")
        self.assertEqual(layer.get_filters(), [])
        self.assertClose(values(layer), exact.blur(pixels, 20, srgb=True), 0.85 / 255)

    def test_search_actions_can_tell_the_tool_from_the_dialog_and_what_is_internal(self):
        names = [name for name in Gegl.list_operations() if name.startswith("truegauss:")]
        self.assertEqual(len(names), 10)
        for name in names:
            if name in ("truegauss:blur-weighted", "truegauss:replace", "truegauss:status"):
                self.assertRegex(Gegl.Operation.get_key(name, "title"), r"\(internal\)$")
            else:
                self.assertRegex(Gegl.Operation.get_key(name, "description"), "^On the canvas")
