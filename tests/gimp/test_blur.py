"""plug-in-truegauss-blur on ordinary images."""

import numpy as np
from skimage import data
from support import exact
from support.inside import Gimp, GimpTest, Precision, Status, blur, call, new_layer, read, values


class Photograph(GimpTest):
    def test_script_fu_is_within_one_level_of_exact(self):
        photograph = data.astronaut() / 255
        for sigma in (1, 5, 50):
            with self.subTest(sigma=sigma):
                layer = new_layer(photograph)
                status, message = call(
                    "plug-in-script-fu-eval",
                    script=f"""(plug-in-truegauss-blur #:run-mode RUN-NONINTERACTIVE
                        #:image {layer.get_image().get_id()} #:drawables (vector {layer.get_id()})
                        #:sigma-x {sigma} #:sigma-y {sigma})""",
                )
                self.assertEqual(status, Status.SUCCESS, message)
                self.assertClose(read(layer), 255 * exact.blur(photograph, sigma, srgb=True), 1)


class Formats(GimpTest):
    def test_every_precision_and_layout(self):
        # The largest step of each type on 0…1; from float up, the tolerance of both axes.
        steps = {"U8": 1 / 255, "U16": 1 / 65535, "HALF": 2**-11, "U32": 0, "FLOAT": 0, "DOUBLE": 0}
        for kind, step in steps.items():
            for curve in ("LINEAR", "NON_LINEAR", "PERCEPTUAL"):
                for channels in (1, 2, 3, 4):
                    with self.subTest(kind=kind, curve=curve, channels=channels):
                        pixels = self.random.uniform(0.2, 1, (37, 45, channels))
                        layer = new_layer(pixels, getattr(Precision, f"{kind}_{curve}"))
                        expected = exact.blur(values(layer), 2.5, 6, srgb=curve != "LINEAR")
                        before = read(layer)
                        blur(layer, sigma_x=2.5, sigma_y=6, tolerance=1e-6)
                        self.assertEqual(read(layer).dtype, before.dtype)
                        self.assertClose(values(layer), expected, step + 1e-5)
                        self.assertEqual(layer.has_alpha(), channels % 2 == 0)
                        self.assertIsInstance(layer, Gimp.Layer)
                        self.assertTrue(np.any(read(layer) != before))
