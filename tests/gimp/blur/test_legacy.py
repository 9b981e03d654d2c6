"""The five calls of GIMP 2.10, made as its scripts make them."""

import re

import numpy as np
from automation.scripting import Gimp, GimpTest, Precision, Status, call, new_layer, read, values
from automation.session import CHECKOUT
from skimage import data
from support import exact


def script(name, layer, arguments):
    image = layer.get_image().get_id()
    text = f"({name} RUN-NONINTERACTIVE {image} {layer.get_id()} {arguments})"
    return call("plug-in-script-fu-eval", script=text)


def blur_of_gimp_2_10(pixels, radius):
    """It had GEGL take the stored values for linear light, and repeat the edges."""
    layer = new_layer(pixels, Precision.U8_LINEAR)
    blur = Gimp.DrawableFilter.new(layer, "gegl:gaussian-blur", "")
    for name in ("std-dev-x", "std-dev-y"):
        blur.get_config().set_property(name, 0.32 * radius)
    layer.merge_filter(blur)
    return read(layer).astype(int)


class Legacy(GimpTest):
    def test_a_step_matches_gimp_2_10(self):
        step = np.zeros((20, 200, 3))
        step[:, 100:] = 1
        layer = new_layer(step)
        self.assertEqual(script("plug-in-gauss", layer, "30 30 0")[0], Status.SUCCESS)
        # GIMP 2.10.34, whose blur is up to 2 levels from a Gaussian at these columns.
        columns = [85, 90, 95, 99, 100, 105, 110, 115]
        recorded = [19, 43, 82, 122, 133, 182, 218, 239]
        self.assertClose(read(layer)[10, columns, 0], recorded, 2)
        self.assertSame(blur_of_gimp_2_10(step, 30)[10, columns, 0], recorded)

    def test_a_photograph_differs_from_gimp_2_10s_as_the_manual_says(self):
        manual = (CHECKOUT / "docs/scripting.md").read_text()
        table = manual.split("| radius | largest difference |")[1].split("\n\n")[0]
        rows = np.array(re.findall(r"\| ([\d.]+) \| (\d+) \| ([\d.]+) \|", table), float)
        self.assertLessEqual({1, 6, 25}, set(rows[:, 0]))
        photo = data.astronaut()[:200, 120:360] / 255
        for radius, largest, mean in rows:
            with self.subTest(radius=radius):
                layer = new_layer(photo)
                status, message = script("plug-in-gauss", layer, f"{radius} {radius} 0")
                self.assertEqual(status, Status.SUCCESS, message)
                difference = np.abs(read(layer) - blur_of_gimp_2_10(photo, radius))
                self.assertEqual(difference.max(), largest)
                self.assertAlmostEqual(difference.mean(), mean, delta=0.05)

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
