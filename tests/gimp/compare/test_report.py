"""plug-in-truegauss-compare, non-interactively."""

import csv
import io

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    Status,
    add_layer,
    apply,
    call_on,
    new_layer,
    select,
    values,
    write,
)
from skimage import data
from support import exact, oracle
from support.suite import METHODS

COMPARE = "plug-in-truegauss-compare"
COLUMNS = "method,k,operator_error,measured_sigma,semigroup_rmse,psnr,max_error,ms,sigma,space"
PHOTO = data.astronaut()[60:156:2, 160:280:2] / 255

# Getreuer 2013, Table 3, from the least K up.
TABLE_3 = {
    ("fir", 0): [3.8034e-3],
    ("box", 3): [1.2921e-1, 6.5507e-2, 8.9585e-2],
    ("ebox", 3): [5.1577e-2, 3.7858e-2, 2.7937e-2],
    ("sii", 3): [2.0229e-1, 1.8654e-1, 1.7999e-1],
    ("am-original", 3): [1.1278e-1, 8.7869e-2, 7.2186e-2],
    ("am", 3): [7.8317e-2, 5.9480e-2, 4.8207e-2],
    ("deriche", 2): [3.4845e-2, 4.4986e-3, 6.2498e-4],
    ("vyv", 3): [2.1031e-2, 6.7471e-3, 2.3703e-3],
}


def report(drawable, **arguments):
    """The figures of each row, by its method and K."""
    text, _ = apply(COMPARE, drawable, **arguments)
    assert text.startswith(COLUMNS + "\n"), text
    return {
        (row.pop("method"), int(row.pop("k"))): {
            name: value if name == "space" else float(value) for name, value in row.items()
        }
        for row in csv.DictReader(io.StringIO(text))
    }


def rmse(difference):
    return np.sqrt(np.mean(difference**2))


class Figures(GimpTest):
    def assertFigures(self, row, result, reference):
        self.assertClose(row["max_error"] / (255 * np.abs(result - reference).max()), 1, 2e-3)
        self.assertClose(row["psnr"], -20 * np.log10(rmse(result - reference)), 0.02)

    def test_published_gives_table_3_and_leaves_the_image_alone(self):
        layer = new_layer(PHOTO)
        layer.get_image().clean_all()
        rows = report(layer, sigma=5, published=True)
        for (method, first), norms in TABLE_3.items():
            for k, norm in enumerate(norms, first):
                with self.subTest(method=method, k=k):
                    self.assertClose(rows[method, k]["operator_error"] / norm, 1, 1e-3)
        self.assertLess(rows["dct", 0]["operator_error"], 1e-13)
        self.assertEqual({method for method, _ in rows}, {*METHODS, "gimp"})
        self.assertTrue(all(row["ms"] > 0 for row in rows.values()))
        self.assertSame(values(layer), PHOTO)
        self.assertFalse(layer.get_image().is_dirty())
        self.assertEqual(len(Gimp.get_images()), 1)

    def test_three_boxes_against_scipy(self):
        """Wells's width is 11 at σ = 5, and 31 at 5√10."""
        same = lambda image: image  # noqa: E731
        for space, boundary, decode, encode in [
            ("linear", "mirror", exact.to_linear, exact.to_srgb),
            ("perceptual", "wrap", same, same),
        ]:
            row = report(new_layer(PHOTO), methods="box", space=space, boundary=boundary)["box", 3]
            blurred = lambda *how: encode(oracle.boxes(decode(PHOTO), *how, boundary))  # noqa: E731
            reference = encode(exact.gaussian(decode(PHOTO), 5, boundary=boundary))
            self.assertFigures(row, blurred(11, 3), reference)
            self.assertClose(row["measured_sigma"], np.sqrt(3 * (11**2 - 1) / 12), 1e-4)
            semigroup = 255 * rmse(blurred(11, 30) - blurred(31, 3))
            self.assertClose(row["semigroup_rmse"] / semigroup, 1, 2e-3)

    def test_gimps_blur_has_the_edges_of_its_reference(self):
        linear = exact.to_linear(PHOTO)
        for boundary in exact.MODES:
            with self.subTest(boundary=boundary):
                row = report(new_layer(PHOTO), methods="gimp", boundary=boundary)["gimp", 0]
                result = exact.to_srgb(oracle.gimps_blur(linear, 5, boundary))
                self.assertFigures(row, result, exact.blur(PHOTO, 5, None, boundary, srgb=True))

        kernel = oracle.gimps_blur(np.eye(201)[None, 100, :, None], 5)[0, :, 0]
        gaussian = exact.gaussian(np.eye(201)[None, 100, :, None], 5)[0, :, 0]
        sigma = np.sqrt(kernel @ np.arange(-100, 101) ** 2)
        self.assertClose(row["measured_sigma"], sigma, 1e-3)
        self.assertClose(row["operator_error"] / np.abs(kernel - gaussian).sum(), 1, 1e-3)

    def test_the_semigroup_as_rey_otero_found_it(self):
        rows = report(new_layer(PHOTO), sigma=0.5, methods="dct,discrete,diffusion,sampled:5")
        figure = {method: row["semigroup_rmse"] for (method, _), row in rows.items()}
        self.assertLess(max(figure["dct"], figure["discrete"]), 0.01)
        self.assertGreater(figure["sampled"], 0.5)
        self.assertLess(figure["diffusion"], figure["sampled"])

    def test_gamma_reaches_the_discrete_methods(self):
        layer = new_layer(PHOTO)
        plain, rounder = (report(layer, sigma=1, methods="discrete", gamma=g) for g in (0, 1 / 3))
        self.assertNotAlmostEqual(plain["discrete", 0]["psnr"], rounder["discrete", 0]["psnr"], 1)

    def test_a_selection_bounds_the_pixels_and_a_mask_counts_as_stored(self):
        layer = new_layer(PHOTO, Precision.FLOAT_LINEAR)
        mask = layer.create_mask(Gimp.AddMaskType.WHITE)
        layer.add_mask(mask)
        write(mask, PHOTO[..., :1])
        selection = np.zeros(PHOTO.shape[:2])
        selection[5:35, 10:50] = 1
        select(layer.get_image(), selection)
        part = PHOTO[5:35, 10:50, :1]
        row = report(mask, methods="box", space="perceptual")["box", 3]
        self.assertFigures(row, oracle.boxes(part, 11, 3), exact.gaussian(part, 5))

    def test_hidden_color_does_not_count(self):
        pixels = np.dstack([PHOTO, np.arange(PHOTO.shape[1]) * np.ones((PHOTO.shape[0], 1)) < 30])
        first = report(new_layer(pixels), methods="am")["am", 4]
        pixels[:, 30:, :3] = 0, 1, 0
        self.assertEqual(report(new_layer(pixels), methods="am")["am", 4]["psnr"], first["psnr"])

    def test_the_ends_of_every_range(self):
        for sigma, shape, precision in [
            (0, (3, 2, 2), Precision.U16_NON_LINEAR),
            (0.1, (1, 1, 1), Precision.DOUBLE_LINEAR),
            (1500, (1, 3, 4), Precision.U32_NON_LINEAR),
        ]:
            layer = new_layer(self.random.random(shape), precision)
            rows = report(layer, sigma=sigma, methods="auto,gimp,exact", sheet=True)
            figures = [v for row in rows.values() for k, v in row.items() if k != "space"]
            self.assertFalse(np.isnan(figures).any())
            self.assertClose(rows["auto", 0]["measured_sigma"], sigma, 1e-3 * sigma)
            self.assertEqual(rows["exact", 0]["psnr"], np.inf)

    def test_one_nan_spoils_only_gimps_blur(self):
        pixels = PHOTO.copy()
        pixels[20, 20] = np.nan
        rows = report(new_layer(pixels, Precision.FLOAT_LINEAR), methods="auto,gimp", sheet=True)
        self.assertLess(rows["auto", 0]["max_error"], 0.1)
        self.assertEqual(rows["gimp", 0]["max_error"], np.inf)


class Sheet(GimpTest):
    def test_it_shows_the_result_and_its_error(self):
        _, sheet = apply(COMPARE, new_layer(PHOTO), methods="box", space="perceptual", sheet=True)
        pixels = values(sheet.get_layers()[0])
        result = oracle.boxes(PHOTO, 11, 3)
        tiles = np.lib.stride_tricks.sliding_window_view(pixels, PHOTO.shape)[:, :, 0]
        sparse = np.abs(tiles[:, :, ::16, ::16] - result[::16, ::16]).max(axis=(2, 3, 4))
        y, x = np.unravel_index(sparse.argmin(), sparse.shape)
        self.assertClose(tiles[y, x], result, 1 / 255)

        error = oracle.largest_channel(result - exact.gaussian(PHOTO, 5)).ravel()
        warmth = tiles[y, x + 228] @ [1, 0, -1]
        self.assertGreater(np.corrcoef(error, warmth.ravel())[0, 1], 0.85)
        self.assertGreater(pixels[y - 22 : y, x : x + 60].max(), 0.9, "the label")

    def test_there_is_none_unless_asked_for(self):
        self.assertIsNone(apply(COMPARE, new_layer(PHOTO), methods="auto")[1])


class Refusal(GimpTest):
    def refused(self, drawables, *words, status=Status.CALLING_ERROR, **arguments):
        outcome, results = call_on(COMPARE, drawables, **arguments)
        self.assertEqual(outcome, status)
        for word in words:
            self.assertIn(word, results[0])

    def test_the_bad_part_is_quoted(self):
        layer = new_layer(PHOTO)
        self.refused(layer, "'derich:4'", "deriche", "gimp", methods="box:3,derich:4")
        self.refused(layer, "'deriche:5'", "2 to 4", methods="deriche:5,box")
        self.refused(layer, "'box:3.5'", "whole number", methods="box:3.5")
        self.refused(layer, "'box:'", methods="box:")
        self.refused(layer, "'dct:3'", "no K", methods="dct:3")
        self.refused(layer, "'box,,dct'", "comma", methods="box,,dct")
        self.refused(layer, "'%s%n'", methods="%s%n")
        self.refused(layer, "'sigma'", "0 to 1500", sigma=-1)
        self.refused(layer, "'boundary'", "'torus'", boundary="torus")

    def test_it_needs_one_drawable_with_selected_pixels(self):
        layer = new_layer(PHOTO, canvas=(200, 200))
        self.refused([layer, add_layer(layer.get_image(), PHOTO)], "several")
        layer.get_image().select_rectangle(Gimp.ChannelOps.REPLACE, 150, 150, 9, 9)
        self.refused(layer, "selection", status=Status.EXECUTION_ERROR)

    def test_a_vast_layer_is_refused_at_once(self):
        image = Gimp.Image.new(9, 9, Gimp.ImageBaseType.RGB)
        layer = Gimp.Layer.new(image, "vast", 524288, 524288, Gimp.ImageType.RGBA_IMAGE, 100, 0)
        image.insert_layer(layer, None, 0)
        self.refused(layer, "memory", "TiB", status=Status.EXECUTION_ERROR)

    def test_methods_in_other_spellings_and_the_conditions_of_each_row(self):
        layer = new_layer(PHOTO[:8, :8])
        rows = report(layer, sigma=1.25, space="perceptual", methods="Box:4; DCT,")
        self.assertEqual(list(rows), [("box", 4), ("dct", 0)])
        for row in rows.values():
            self.assertEqual((row["sigma"], row["space"]), (1.25, "perceptual"))
        methods = {method for method, _ in report(layer, sigma=1, methods="ALL,exact")}
        self.assertEqual(methods, {*METHODS, "gimp", "exact"})

    def test_a_locked_layer_can_be_measured(self):
        layer = new_layer(PHOTO)
        layer.set_lock_content(True)
        rows = report(layer, methods=" vyv : 3 , ebox:0")
        self.assertEqual(list(rows), [("vyv", 3), ("ebox", 4)])
