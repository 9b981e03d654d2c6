"""When memory runs out half way down a layer, nothing changes, and the stated need suffices."""

import math
import re
import unittest

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session


def blur_by_both_routes():
    """Floats whose bottom third is missing, over a smaller layer that needs less. Says what each
    route changed."""
    from automation.scripting import Gimp, Precision, add_layer, call_on, new_layer, values

    def picture():
        pixels = np.tile(np.random.default_rng(1).random((100, 100, 1)), (18, 16, 1))
        layer = new_layer(pixels[:900], Precision.FLOAT_LINEAR, canvas=(1600, 1800))
        pixels[1200:] = np.nan
        layers = [layer, add_layer(layer.get_image(), pixels)]
        layer.get_image().clean_all()
        return layers, [values(each) for each in layers]

    def changed_rows(layer, before):
        after = values(layer)
        is_same = (after == before) | (np.isnan(after) & np.isnan(before))
        return int((~is_same).any(axis=(1, 2)).sum())

    layers, before = picture()
    _, results = call_on("plug-in-truegauss-blur", layers, sigma_x=40.0, sigma_y=40.0)
    outcome = {
        "message": "".join(results),
        "procedure": list(map(changed_rows, layers, before)),
        "is_dirty": layers[0].get_image().is_dirty(),
    }
    layers, before = picture()
    bare = Gimp.DrawableFilter.new(layers[1], "truegauss:blur", "")
    for axis in "xy":
        bare.get_config().set_property(f"sigma-{axis}", 40.0)
    layers[1].merge_filter(bare)
    return outcome | {"bare": changed_rows(layers[1], before[1])}


class OutOfMemory(unittest.TestCase):
    def attempt(self, mebibytes):
        with Session() as session:
            session.environment["TRUEGAUSS_MEMORY_LIMIT"] = str(mebibytes)
            return call_in_gimp(session, blur_by_both_routes)

    def test_a_hole_that_comes_late(self):
        short = self.attempt(3)
        self.assertEqual((short["procedure"], short["is_dirty"], short["bare"]), ([0, 0], False, 0))
        need = re.fullmatch(r"Not enough memory: .* needs ([\d.]+).MiB, .*", short["message"])
        enough = self.attempt(math.ceil(float(need[1])))
        self.assertEqual((enough["procedure"], enough["bare"]), ([900, 1800], 1800))
