"""Gaussian Derivatives in the real GIMP, against SciPy."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    Status,
    apply,
    call,
    call_on,
    load,
    new_layer,
    read,
    rendered,
    select,
    values,
)
from scipy import ndimage
from support import exact, profiles
from support.stored import FIRST_RELEASE

NAME = "plug-in-truegauss-derivative"
FLOAT = Precision.FLOAT_LINEAR
METHODS = ["auto", "fir", "dct", "vyv", "discrete"]
PLAIN = {"scale_normalized": False, "centered": False}
ORDERS = {"dx": (0, 1), "dy": (1, 0), "dxx": (0, 2), "dxy": (1, 1), "dyy": (2, 0)}


def by_scipy(pixels, output, sigma, boundary="mirror"):
    options = {"mode": exact.MODES[boundary], "truncate": 8, "axes": (0, 1)}
    if output in ORDERS:
        return ndimage.gaussian_filter(pixels, sigma, ORDERS[output], **options)
    whole = {"gradient": ndimage.gaussian_gradient_magnitude, "laplacian": ndimage.gaussian_laplace}
    del options["axes"]
    planes = pixels.transpose(2, 0, 1)
    return np.dstack([whole[output](plane, sigma, **options) for plane in planes])


def differentiated(pixels, precision=FLOAT, **arguments):
    layer = new_layer(pixels, precision)
    apply(NAME, layer, **arguments)
    return values(layer)


class AgainstScipy(GimpTest):
    def blocks(self, rows, columns, channels):
        return np.kron(self.random.random((rows, columns, channels)), np.ones((9, 9, 1)))

    def test_every_output_of_every_method(self):
        pixels = self.blocks(5, 7, 3)
        # The last two are differences of other kernels, which at this σ are a few percent off.
        bounds = dict(zip(METHODS, [1e-3, 1e-5, 1e-5, 0.04, 0.04]))
        for row, output in enumerate([*ORDERS, "gradient", "laplacian"]):
            for column, method in enumerate(METHODS):
                boundary = list(exact.MODES)[(row + column) % 4]
                with self.subTest(output=output, method=method, boundary=boundary):
                    expected = by_scipy(pixels, output, 5, boundary)
                    arguments = dict(output=output, sigma=5, method=method, boundary=boundary)
                    result = differentiated(pixels, **arguments, **PLAIN)
                    self.assertClose(result, expected, bounds[method] * np.abs(expected).max())

    def test_the_direction(self):
        pixels = self.blocks(5, 7, 1)
        dx, dy = (by_scipy(pixels, output, 3) for output in ("dx", "dy"))
        turns = differentiated(pixels, output="direction", sigma=3, method="fir") - 0.5
        self.assertClose(np.hypot(dx, dy) * np.cos(2 * np.pi * turns), dx, 1e-6)
        self.assertClose(np.hypot(dx, dy) * np.sin(2 * np.pi * turns), dy, 1e-6)

    def test_the_defaults_on_eight_bits(self):
        pixels = np.rint(255 * self.blocks(5, 7, 3)) / 255
        expected = exact.to_srgb(2 * by_scipy(exact.to_linear(pixels), "gradient", 2))
        self.assertClose(differentiated(pixels, Precision.U8_NON_LINEAR), expected, 0.6 / 255)

    def test_gain_centering_and_perceptual_values(self):
        pixels = np.rint(65535 * self.blocks(5, 7, 1)) / 65535
        arguments = dict(output="dxy", sigma=3, gain=1.5, space="perceptual")
        result = differentiated(pixels, Precision.U16_NON_LINEAR, **arguments)
        self.assertClose(result, 0.5 + 1.5 * 9 * by_scipy(pixels, "dxy", 3), 2e-4)

    def test_doubles_stay_doubles_in_the_operation(self):
        # GIMP merges through floats, which hold the result but not this input.
        pixels = 1000 + 1e-6 * self.blocks(5, 7, 1)
        result = differentiated(pixels, Precision.DOUBLE_LINEAR, sigma=4, gain=1e6)
        self.assertClose(result, 4e6 * by_scipy(pixels - 1000, "gradient", 4), 1e-3)

    def test_gimps_chunks_leave_no_seams(self):
        pixels = self.blocks(131, 171, 1)
        for sigma, method in ((2, "auto"), (7, "auto"), (3, "dct"), (40, "auto")):
            with self.subTest(sigma=sigma, method=method):
                expected = by_scipy(pixels, "dx", sigma)
                result = differentiated(pixels, output="dx", sigma=sigma, method=method, **PLAIN)
                self.assertClose(result, expected, 1e-3 * expected.max())

    def test_images_smaller_than_the_kernel(self):
        for shape in ((1, 1, 3), (500, 1, 3), (2, 3, 3)):
            for boundary in ("clamp", "zero"):
                pixels = self.random.random(shape)
                result = differentiated(pixels, sigma=250, boundary=boundary)
                self.assertClose(result, 250 * by_scipy(pixels, "gradient", 250, boundary), 1e-4)


class Cases(GimpTest):
    def test_a_flat_image_and_a_ramp_at_half_a_pixel(self):
        ramp = np.tile(np.arange(201) / 256, (3, 1))[..., None]
        for method in METHODS:
            with self.subTest(method=method):
                arguments = dict(output="dx", sigma=0.5, method=method)
                flat = np.full((9, 9, 3), 200 / 255), Precision.U8_NON_LINEAR
                gray = differentiated(*flat, space="perceptual", **arguments)
                self.assertSame(gray, 128 / 255)
                slope = differentiated(ramp, **arguments, **PLAIN)[:, 90:110]
                self.assertClose(256 * slope, 1, 1e-4)

    def test_alpha_is_kept_and_hidden_color_makes_no_edge(self):
        y, x = np.mgrid[:40, :50]
        alpha = np.clip(14 - np.hypot(x - 25, y - 20), 0, 6) / 6
        pixels = np.where(alpha[..., None] > 0, (0x62, 0x1D, 0xE9, 0), (0, 255, 0, 0)) / 255
        pixels[..., 3] = alpha
        for method in METHODS:
            with self.subTest(method=method):
                result = differentiated(pixels, Precision.U8_NON_LINEAR, method=method, gain=100)
                self.assertSame(result[..., 3], np.rint(255 * alpha) / 255)
                self.assertSame(result[result[..., 3] > 0][:, :3], 0)

    def test_missing_pixels(self):
        pixels = np.full((30, 30, 3), 0.25)
        pixels[7, 9], pixels[20, 3, 1] = np.nan, np.inf
        for method in METHODS:
            self.assertClose(differentiated(pixels, output="laplacian", method=method), 0.5, 1e-7)

    def test_a_profile_is_kept_and_its_primaries_are_the_channels(self):
        pixels = np.zeros((8, 40, 3))
        pixels[:, 20:, 1] = 1
        layer = new_layer(pixels, Precision.U16_NON_LINEAR)
        image = layer.get_image()
        image.set_color_profile(Gimp.ColorProfile.new_from_icc_profile(profiles.wide_gamut(1.8)))
        apply(NAME, layer, space="perceptual")
        self.assertIn("Wide gamut", image.get_color_profile().get_label())
        # Near black, GIMP's way through linear light leaves a trace in the other channels.
        self.assertClose(values(layer), 2 * by_scipy(pixels, "gradient", 2), 1e-3)

    def test_a_selection_on_a_layer_with_offsets(self):
        pixels = self.random.random((60, 70, 3))
        layer = new_layer(pixels, FLOAT, canvas=(50, 40), offsets=(-10, -5))
        mask = np.zeros((40, 50))
        mask[10:30, 5:45] = 1
        select(layer.get_image(), mask)
        apply(NAME, layer)
        expected = pixels.copy()
        expected[15:35, 15:55] = 2 * by_scipy(pixels[15:35, 15:55], "gradient", 2)
        self.assertClose(values(layer), expected, 1e-4)

    def test_a_mask_is_filtered_as_stored(self):
        layer = new_layer(np.kron(np.eye(3), np.ones((9, 9)))[..., None])
        mask = layer.create_mask(Gimp.AddMaskType.COPY)
        layer.add_mask(mask)
        expected = 2 * by_scipy(values(mask), "gradient", 2)
        apply(NAME, mask)
        self.assertClose(values(mask), expected, 0.6 / 255)


class Calls(GimpTest):
    def test_script_fu(self):
        pixels = self.random.random((20, 30, 1))
        layer = new_layer(pixels, FLOAT)
        script = f"""({NAME} #:run-mode RUN-NONINTERACTIVE #:image {layer.get_image().get_id()}
            #:drawables (vector {layer.get_id()}) #:output "dyy" #:sigma 2.5 #:method "dct"
            #:scale-normalized FALSE #:gain 3 #:centered FALSE)"""
        self.assertEqual(call("plug-in-script-fu-eval", script=script)[0], Status.SUCCESS)
        self.assertClose(values(layer), 3 * by_scipy(pixels, "dyy", 2.5), 1e-6)

    def test_bad_arguments_are_named(self):
        layer = new_layer(self.random.random((9, 9, 3)))
        before = read(layer)
        for arguments, words in [
            ({"method": "box"}, "auto, fir, dct, vyv, discrete"),
            ({"method": "vyv", "k": 2}, "3 to 5"),
            ({"output": "dz"}, "'output'"),
            ({"sigma": 1501}, "0 to 1500"),
            ({"gain": -1}, "'gain'"),
        ]:
            status, results = call_on(NAME, layer, **arguments)
            self.assertEqual(status, Status.CALLING_ERROR)
            self.assertIn(words, results[0])
        self.assertSame(read(layer), before)

    def test_an_effect_leaves_the_pixels_and_takes_the_nearest_k(self):
        pixels = self.random.random((30, 40, 3))
        layer = new_layer(pixels, FLOAT)
        before = read(layer)
        apply(NAME, layer, method="vyv", editable=True)
        (effect,) = layer.get_filters()
        effect.get_config().set_property("k", 1)
        effect.update()
        self.assertSame(read(layer), before)
        shown = rendered(layer.get_image())[..., :3]
        self.assertClose(shown, differentiated(pixels, method="vyv", k=3), 1e-6)


class Stored(GimpTest):
    def test_the_stored_effect_opens_whole(self):
        image = load(FIRST_RELEASE / "derivative.xcf")
        (layer,) = image.get_layers()
        (effect,) = layer.get_filters()
        stored = {
            "output": "dxy", "sigma": 2.5, "method": "dct", "k": 3, "gamma": 0.25,
            "boundary": "wrap", "space": "perceptual", "scale-normalized": False, "gain": 40.0,
            "centered": False,
        }  # fmt: skip
        self.assertEqual({name: effect.get_config().get_property(name) for name in stored}, stored)
        expected = np.clip(40 * by_scipy(values(layer), "dxy", 2.5, "wrap"), 0, 1)
        self.assertGreater(expected.max(), 0.1)
        self.assertClose(rendered(image)[..., :3], expected, 0.6 / 255)
