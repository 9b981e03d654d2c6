"""plug-in-truegauss-blur on ordinary images."""

import numpy as np
from automation.scripting import GimpTest, Precision, Status, blur, call, new_layer, read, values
from scipy import ndimage
from skimage import data
from support import exact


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

    def test_a_layer_whose_chunks_are_made_in_one_piece(self):
        photograph = np.tile(data.astronaut() / 255, (3, 3, 1))
        layer = new_layer(photograph, offsets=(-37, 11))
        blur(layer, 2)
        self.assertClose(read(layer), 255 * exact.blur(photograph, 2, srgb=True), 1)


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


class Arguments(GimpTest):
    def test_boundaries_and_spaces(self):
        for boundary in exact.MODES:
            for space in ("linear", "perceptual"):
                for channels in (3, 4):
                    with self.subTest(boundary=boundary, space=space, channels=channels):
                        pixels = self.random.random((150, 200, channels))
                        layer = new_layer(pixels, Precision.U16_NON_LINEAR)
                        blur(layer, sigma_x=7, sigma_y=2, boundary=boundary, space=space)
                        expected = exact.blur(pixels, 7, 2, boundary, srgb=space == "linear")
                        self.assertClose(values(layer), expected, 3e-4)

    def test_perceptual_on_a_linear_image_uses_the_srgb_curve(self):
        pixels = self.random.random((40, 50, 3))
        layer = new_layer(pixels, Precision.FLOAT_LINEAR)
        blur(layer, 3, space="perceptual")
        self.assertClose(values(layer), exact.to_linear(exact.blur(exact.to_srgb(pixels), 3)), 3e-4)

    def test_defaults(self):
        pixels = self.random.random((40, 50, 3))
        layer = new_layer(pixels, Precision.FLOAT_NON_LINEAR)
        blur(layer)
        self.assertClose(values(layer), exact.blur(pixels, 1.5, srgb=True), 3e-4)

    def test_method_and_k_reach_the_operation(self):
        pixels = self.random.random((40, 50, 1))
        layer = new_layer(pixels, Precision.FLOAT_LINEAR)
        blur(layer, 2, method="box", k=1)
        self.assertClose(values(layer), ndimage.uniform_filter(pixels, (7, 7, 1)), 1e-6)
