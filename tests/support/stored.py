"""The files that releases saved, in tests/stored."""

from automation.scripting import GimpTest, load, rendered, values
from automation.session import CHECKOUT

RELEASES = CHECKOUT / "tests/stored"
FIRST_RELEASE = RELEASES / "87e61a3"
NAMES = {
    "blur": "True Gaussian Blur",
    "derivative": "Gaussian Derivatives",
    "poisson": "Poisson Blur",
    "adaptive": "Scale-Adaptive Smoothing",
}


class StoredEffectTest(GimpTest):
    def open(self, name, stored):
        """The stored layer's pixels, and what its effect makes of them."""
        image = load(FIRST_RELEASE / f"{name}.xcf")
        (layer,) = image.get_layers()
        (effect,) = layer.get_filters()
        self.assertEqual(effect.get_operation_name(), f"truegauss:{name}")
        self.assertEqual(effect.get_name(), NAMES[name])
        self.assertEqual({key: effect.get_config().get_property(key) for key in stored}, stored)
        return values(layer), rendered(image)[..., :3]
