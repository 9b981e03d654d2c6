"""The five calls of GIMP 2.10, made as its scripts make them."""

import numpy as np
from support import exact
from support.inside import Gimp, GimpTest, Precision, Status, call, new_layer, read, values


def script(name, layer, arguments):
    image = layer.get_image().get_id()
    text = f"({name} RUN-NONINTERACTIVE {image} {layer.get_id()} {arguments})"
    return call("plug-in-script-fu-eval", script=text)


class Legacy(GimpTest):
    def test_a_step_matches_gimp_2_10(self):
        step = np.zeros((20, 200, 3))
        step[:, 100:] = 1
        layer = new_layer(step)
        self.assertEqual(script("plug-in-gauss", layer, "30 30 0")[0], Status.SUCCESS)
        # GIMP 2.10.34, whose blur is up to 2 levels from a Gaussian.
        columns = [85, 90, 95, 99, 100, 105, 110, 115]
        self.assertClose(read(layer)[10, columns, 0], [19, 43, 82, 122, 133, 182, 218, 239], 2)

    def test_each_call_blurs_stored_values_with_clamped_edges(self):
        calls = [
            ("plug-in-gauss", "10 20 1", 10, 20),
            ("plug-in-gauss-iir", "12.5 TRUE FALSE", 12.5, 0),
            ("plug-in-gauss-rle", "500 0 1", 0, 500),
            ("plug-in-gauss-iir2", "0 5", 0, 5),
            ("plug-in-gauss-rle2", "25 3", 25, 3),
        ]
        for name, arguments, across, down in calls:
            for precision in (Precision.U16_NON_LINEAR, Precision.U16_LINEAR):
                with self.subTest(name=name, precision=precision):
                    pixels = self.random.random((30, 40, 3))
                    layer = new_layer(pixels, precision)
                    status, message = script(name, layer, arguments)
                    self.assertEqual(status, Status.SUCCESS, message)
                    expected = exact.blur(pixels, 0.32 * across, 0.32 * down, "clamp")
                    self.assertClose(values(layer), expected, 2e-4)

    def test_a_radius_past_500_is_refused(self):
        layer = new_layer(self.random.random((9, 9, 3)))
        before = read(layer)
        status, (message,) = call(
            "plug-in-gauss-iir2",
            image=layer.get_image(),
            drawable=layer,
            horizontal=501,
            vertical=1,
        )
        self.assertEqual(status, Status.CALLING_ERROR)
        self.assertIn("'horizontal'", message)
        self.assertSame(read(layer), before)

    def test_they_have_no_menu_entry(self):
        for suffix in ("", "-iir", "-iir2", "-rle", "-rle2"):
            procedure = Gimp.get_pdb().lookup_procedure("plug-in-gauss" + suffix)
            self.assertFalse(procedure.get_menu_paths())
