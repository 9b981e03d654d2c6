"""`output` and `result` are one setting, whichever a script or a file uses."""

import itertools

from automation.scripting import Gegl, Gimp, GimpTest, apply, new_layer
from support.editing import PORTRAIT, reopen

CHOICES = {
    "derivative": ("gradient", "dx", "laplacian"),
    "poisson": ("lowpass", "bandpass", "phase"),
    "adaptive": ("image", "index", "sparse"),
}
NAMES = ("output", "result")


def in_gimp(effect):
    """Both values as GIMP has them, and not as this process remembers them."""
    config = reopen(effect.image).get_layers()[0].get_filters()[0].get_config()
    return [config.get_property(name) for name in NAMES]


class Twins(GimpTest):
    def test_in_a_graph_setting_either_sets_both(self):
        for operation, choices in CHOICES.items():
            node = Gegl.Node()
            node.set_property("operation", f"truegauss:{operation}")
            for choice, name in zip((*choices[::-1], *choices[1:], choices[0]), NAMES * 3):
                node.set_property(name, choice)
                for other in NAMES:
                    self.assertEqual(node.get_property(other).value_nick, choice)

    def effects(self, operation, choice):
        """One with this choice from each source."""
        for source in (*NAMES, "procedure", "file"):
            layer = new_layer(PORTRAIT[:16, :16])
            if source in NAMES:
                effect = Gimp.DrawableFilter.new(layer, f"truegauss:{operation}", "effect")
                effect.get_config().set_property(source, choice)
                layer.append_filter(effect)
            else:
                apply(f"plug-in-truegauss-{operation}", layer, output=choice, editable=True)
            if source == "file":
                layer = reopen(layer.get_image()).get_layers()[0]
            (effect,) = layer.get_filters()
            effect.image = layer.get_image()
            yield source, effect

    def test_a_script_that_changes_one_is_not_undone_by_the_other(self):
        cases = itertools.product(CHOICES.items(), NAMES)
        for (operation, (default, first, second)), name in cases:
            for source, effect in self.effects(operation, first):
                with self.subTest(operation=operation, source=source, name=name):
                    config = effect.get_config()
                    config.set_property("boundary", "wrap")
                    effect.update()
                    self.assertEqual(in_gimp(effect), [first] * 2)
                    for choice in (second, default, first):
                        config.set_property(name, choice)
                        effect.update()
                        effect.update()
                        self.assertEqual(in_gimp(effect), [choice] * 2)

    def test_either_goes_straight_back_to_the_default(self):
        for (operation, (default, first, _)), name in itertools.product(CHOICES.items(), NAMES):
            for source, effect in self.effects(operation, first):
                if source in (name, "procedure", "file"):
                    with self.subTest(operation=operation, source=source, name=name):
                        effect.get_config().set_property(name, default)
                        effect.update()
                        self.assertEqual(in_gimp(effect), [default] * 2)
