"""GIMP's own editor has a control for every setting of every effect, and OK loses none."""

import numpy as np
from automation import gui
from automation.gui import Role
from automation.scripting import Gimp, load, new_layer, rendered, save

COMMON = {"boundary": "clamp", "space": "stored", "surroundings": True, "area": "9x8+7+6 of 60x40"}
SETTINGS = {
    "blur": {
        "sigma-x": 2.5, "sigma-y": 4.0, "method": "sampled", "k": 7, "gamma": 0.25,
        "tolerance": 2**-6, "published": True, "keep-alpha": True, "expand": True,
        "dither": True,
    },
    "derivative": {
        "output": "dx", "sigma": 3.5, "method": "vyv", "k": 5, "gamma": 0.25,
        "scale-normalized": False, "gain": 6.0, "centered": False,
    },
    "poisson": {
        "output": "riesz-y", "scale": 3.5, "ratio": 0.25, "gain": 6.0, "centered": False,
        "expand": True, "dither": True,
    },
    "adaptive": {
        "output": "index", "mode": "select", "max-scale": 5.0, "levels": 3, "noise": 0.0625,
        "threshold": 3.5, "median": False, "measured-noise": "stored" + " 0.125" * 12,
        "brightness-strength": 0.75, "color-strength": 1.5,
    },
    "sharpen": {
        "sigma": 1.5, "method": "inverse", "amount": 0.5, "noise": 0.0625, "k": 4,
        "measured-noise": "stored" + " 0.125" * 12,
    },
    "focus": {
        "sigma": 3.5, "shape": "ellipse", "x": 0.25, "y": 0.75, "angle": 30.0, "size": 0.125,
        "aspect": 2.5, "transition": 0.375, "occlusion": False, "dither": True,
    },
}  # fmt: skip
# The editor hides what does not apply. These have a control once other settings are changed so.
HIDDEN = {
    "area": {"surroundings": False},
    "blur gamma": {"method": "discrete"},
    "blur tolerance": {"method": "fir"},
    "blur published": {"method": "sii"},
    "blur expand": {"boundary": "zero", "keep-alpha": False},
    "sharpen noise": {"method": "restore"},
    "sharpen measured-noise": {"method": "restore"},
}


def stored_settings(image):
    """As GIMP has them, and not as this process remembers them."""
    path = Gimp.temp_file("xcf").get_path()
    save(image, path)
    config = load(path).get_layers()[0].get_filters()[0].get_config()
    return {spec.name: config.get_property(spec.name) for spec in config.list_properties()}


class Editor(gui.GuiTest):
    def add_effect(self, operation, settings):
        layer = new_layer(np.kron(self.random.random((4, 6, 3)), np.ones((10, 10, 1))))
        effect = Gimp.DrawableFilter.new(layer, f"truegauss:{operation}", "Ours")
        for name, value in settings.items():
            effect.get_config().set_property(name, value)
        layer.append_filter(effect)
        self.show(layer.get_image())
        return layer, effect.get_config()

    def check_controls(self, editor, config, settings, names):
        def shown(role, read):
            return [read(widget) for widget in editor.find_all(role=role)]

        specs = {spec.name: spec for spec in config.list_properties()}
        self.assertEqual(specs.keys() - {"result", "run"}, settings.keys())
        numbers = shown(Role.SPIN_BUTTON, lambda slider: slider.value)
        menus = shown(Role.COMBO_BOX, lambda menu: menu.name)
        texts = shown(Role.TEXT, lambda entry: gui.Atspi.Text.get_text(entry.node, 0, -1))
        for name in names:
            spec, value = specs[name], settings[name]
            self.assertNotEqual(value, spec.get_default_value(), name)
            if isinstance(value, bool):
                self.assertEqual(editor[spec.nick].value, value, name)
            elif not isinstance(value, str):
                self.assertIn(value, numbers, name)
            elif name in ("area", "measured-noise"):
                self.assertIn(value, texts, name)
            else:
                self.assertIn(Gimp.param_spec_choice_get_choice(spec).get_label(value), menus, name)

    def check_editor(self, operation, settings, names):
        layer, config = self.add_effect(operation, settings)
        before = rendered(layer.get_image())
        editor = gui.EffectEditor(layer, "Ours")
        gui.save_screenshot(f"editor-{operation}", editor)
        try:
            self.check_controls(editor, config, settings, names)
        finally:
            editor.close("OK")
        result = {"result": settings["output"]} if "output" in settings else {}
        self.assertEqual(stored_settings(layer.get_image()), settings | result | {"run": 0})
        self.assertSame(rendered(layer.get_image()), before)

    def test_ok_changes_nothing(self):
        for operation, own in SETTINGS.items():
            settings = own | COMMON
            hidden = {
                name: changes
                for name in settings
                if (changes := HIDDEN.get(name) or HIDDEN.get(f"{operation} {name}"))
            }
            with self.subTest(operation):
                self.check_editor(operation, settings, settings.keys() - hidden)
            for name, changes in hidden.items():
                with self.subTest(operation, revealed=name):
                    self.check_editor(operation, settings | changes, [name])

    def test_the_output_can_be_changed_also_to_its_default(self):
        layer, _ = self.add_effect("derivative", {"output": "dx"})
        steps = [("Slope across (dx)", 7, "laplacian"), ("Laplacian", 0, "gradient")]
        for shown, index, nick in steps:
            editor = gui.EffectEditor(layer, "Ours")
            editor.find(shown, Role.COMBO_BOX).node.select_child(index)
            editor.close("OK")
            stored = stored_settings(layer.get_image())
            self.assertEqual((stored["output"], stored["result"]), (nick, nick))
