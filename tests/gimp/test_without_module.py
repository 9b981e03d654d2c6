"""With the plug-in's folder alone, the procedures give the pixels that the GEGL module gives."""

import pickle
import unittest

import numpy as np
from automation.session import Session


def outcomes(path):
    """Runs in GIMP."""
    from automation.scripting import Gimp, Precision, call_on, new_layer, read, select

    pixels = np.random.default_rng(9).random((90, 120, 4))
    y, x = np.mgrid[:100, :100]
    disc = np.clip((30 - np.hypot(x - 55, y - 40)) / 8, 0, 1)
    results = {}

    def run(name, procedure="blur", channels=4, precision="U8_NON_LINEAR", prepare=None, **values):
        kind = getattr(Precision, precision)
        layer = new_layer(pixels[..., :channels], kind, canvas=(100, 100), offsets=(-9, 7))
        drawable = (prepare and prepare(layer)) or layer
        status, returned = call_on(f"plug-in-truegauss-{procedure}", drawable, **values)
        message = returned[0] if status.value_nick != "success" else ""
        if values.get("as_layer"):
            drawable = layer.get_image().get_layers()[0]
        results[name] = (message, read(drawable), drawable.get_offsets()[1:])

    def with_mask(layer):
        mask = layer.create_mask(Gimp.AddMaskType.ALPHA)
        layer.add_mask(mask)
        return mask

    def with_locked_alpha(layer):
        layer.set_lock_alpha(True)

    def with_hard_disc(layer):
        select(layer.get_image(), disc > 0.5)

    run("plain", sigma_x=2, sigma_y=9)
    run("gray", channels=1, precision="U16_LINEAR", sigma_x=40, boundary="wrap")
    run("float", precision="FLOAT_LINEAR", method="deriche", sigma_x=3)
    run("expand", boundary="zero", expand=True, sigma_x=4)
    run("mask", prepare=with_mask, sigma_x=3)
    run("locked alpha", prepare=with_locked_alpha)
    run("selected", prepare=with_hard_disc, sigma_x=5)
    run("feathered", prepare=lambda layer: select(layer.get_image(), disc), within_selection=True)
    for procedure in ("derivative", "poisson", "adaptive", "sharpen"):
        run(procedure, procedure)
    for procedure in ("blur", "poisson", "adaptive"):
        name = f"{procedure} surroundings"
        run(name, procedure, 4, "FLOAT_NON_LINEAR", with_hard_disc, surroundings=True)
    run("spreading glow", "poisson", boundary="zero", expand=True, scale=0.5)
    run("as layer", prepare=with_hard_disc, as_layer=True, within_selection=True)
    run("band", "variable", sigma=4, angle=30, prepare=with_hard_disc)
    run("band as layer", "variable", sigma=4, prepare=with_hard_disc, as_layer=True)
    depths = new_layer(disc[..., None])
    run("map", "variable", shape="map", map=depths, precision="FLOAT_NON_LINEAR")
    run("editable", editable=True)
    with open(path, "wb") as file:
        pickle.dump(results, file)


class WithoutModule(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        def run():
            path = session.home / "outcomes"
            gimp = session.python_fu(
                f"from gimp.test_without_module import outcomes; outcomes({str(path)!r})"
            )
            assert gimp.returncode == 0 and "not installed" not in gimp.stderr, gimp.stderr
            return pickle.loads(path.read_bytes())

        with Session(lean=True) as session:
            cls.expected = run()
            session.module.unlink()
            cls.actual = run()

    def test_the_pixels_and_places_are_the_same(self):
        for name in self.expected.keys() - {"editable"}:
            with self.subTest(name):
                message, pixels, offsets = self.actual[name]
                self.assertEqual((message, offsets), ("", self.expected[name][2]))
                # The shadow buffer has the layer's precision, so a blend is rounded twice.
                levels = 1 if name == "feathered" else 0
                # GIMP mixes an operation's floats by the selection, which costs their last bits.
                bound = 1e-6 if name.endswith("surroundings") else levels
                np.testing.assert_allclose(pixels, self.expected[name][1].astype(float), 0, bound)

    def test_editable_is_refused_with_the_reason(self):
        message, pixels, _ = self.actual["editable"]
        self.assertRegex(message, "'editable'.*GEGL module")
        self.assertEqual(self.expected["editable"][0], "")
        np.testing.assert_array_equal(pixels, self.expected["editable"][1])
