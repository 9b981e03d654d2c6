"""Holes of NaN are filled, however large: merged, as an effect, and exported."""

import tempfile
from pathlib import Path

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    apply,
    blur,
    load,
    new_layer,
    rendered,
    save,
    values,
)
from support import exact
from support.suite import METHODS

FLOAT = Precision.FLOAT_LINEAR


def flat(channels, side=60, margin=20):
    """Opaque 0.5 around a square hole."""
    pixels = np.full((side, side, channels), 0.5)
    if channels % 2 == 0:
        pixels[..., -1] = 1
    holed = pixels.copy()
    holed[margin:-margin, margin:-margin] = np.nan
    return holed, pixels


def exported(image):
    with tempfile.TemporaryDirectory() as folder:
        save(image, Path(folder, "picture.tif"))
        return values(load(Path(folder, "picture.tif")).get_layers()[0])


class Flat(GimpTest):
    def test_every_method(self):
        precisions = (FLOAT, Precision.DOUBLE_LINEAR, Precision.HALF_NON_LINEAR)
        for index, method in enumerate(METHODS):
            with self.subTest(method=method):
                holed, whole = flat(1 + index % 4)
                layer = new_layer(holed, precisions[index % 3])
                boundary = ("mirror", "clamp", "wrap")[index // 3 % 3]
                blur(layer, 1.5, method=method, boundary=boundary, keep_alpha=index % 8 > 3)
                self.assertClose(values(layer), whole, 1e-5)

    def test_one_sigma_of_zero_across_missing_rows(self):
        holed, whole = flat(3)
        holed[5:15] = np.nan
        layer = new_layer(holed, FLOAT)
        blur(layer, sigma_x=2, sigma_y=0)
        self.assertClose(values(layer), whole, 1e-6)

    def test_the_other_filters(self):
        cases = [
            ("derivative", dict(output="gradient"), 0),
            ("derivative", dict(output="laplacian", method="vyv"), 0.5),
            ("poisson", dict(scale=0.2), 0.5),
            ("poisson", dict(output="amplitude"), 0),
            ("poisson", dict(output="phase"), 0.5),
            ("adaptive", dict(mode="blend"), 0.5),
            ("adaptive", dict(mode="select"), 0.5),
            ("adaptive", dict(output="sparse", noise=0.01), 0),
            ("sharpen", dict(method="restore"), 0.5),
            ("sharpen", dict(method="unsharp"), 0.5),
            ("sharpen", dict(method="inverse"), 0.5),
        ]
        for name, arguments, level in cases:
            with self.subTest(name=name, **arguments):
                layer = new_layer(flat(4, 700)[0], FLOAT)
                apply(f"plug-in-truegauss-{name}", layer, space="linear", **arguments)
                self.assertClose(values(layer), [level, level, level, 1], 1e-5)

    def test_scale_space_layers(self):
        for channels in (3, 4):
            holed = flat(channels, 300)[0]
            (group,) = apply("plug-in-truegauss-layers", new_layer(holed, FLOAT), levels=3)
            self.assertClose(values(group), [0.5, 0.5, 0.5, 1], 1e-5)


class Varied(GimpTest):
    """The hole is larger than GIMP's chunks, and what is around it varies."""

    def setUp(self):
        super().setUp()
        self.pixels = np.kron(self.random.uniform(0.2, 0.8, (14, 18, 3)), np.ones((100, 100, 1)))
        self.pixels[83:1311, 121:1707] = np.nan

    def test_merge_canvas_and_export_agree(self):
        for name, arguments in (
            ("blur", dict(sigma_x=2, sigma_y=5)),
            ("derivative", dict(output="dx", sigma=2, gain=0.5)),
        ):
            with self.subTest(name=name):
                merged, live = new_layer(self.pixels, FLOAT), new_layer(self.pixels, FLOAT)
                apply(f"plug-in-truegauss-{name}", merged, **arguments)
                apply(f"plug-in-truegauss-{name}", live, editable=True, **arguments)
                self.assertClose(values(merged), 0.5, 0.3)
                self.assertClose(rendered(live.get_image())[..., :3], values(merged), 1e-5)
                files = [exported(layer.get_image())[..., :3] for layer in (live, merged)]
                self.assertClose(*files, 1e-5)

    def test_the_rim_is_normalized_convolution(self):
        layer = new_layer(self.pixels, FLOAT)
        blur(layer, 3)
        coverage = exact.gaussian(np.isfinite(self.pixels).astype(float), 3)
        sums, near = exact.gaussian(np.nan_to_num(self.pixels), 3), coverage > 0.26
        self.assertClose(values(layer)[near], sums[near] / coverage[near], 2e-4)

    def test_an_effect_follows_a_change_at_the_rim(self):
        layer = new_layer(self.pixels, FLOAT)
        image = layer.get_image()
        blur(layer, 2, editable=True)
        before = rendered(image)
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 0, 300, 121, 800)
        layer.edit_fill(Gimp.FillType.WHITE)
        Gimp.Selection.none(image)

        merged = new_layer(values(layer), FLOAT)
        blur(merged, 2)
        self.assertClose(rendered(image)[..., :3], values(merged), 1e-5)
        self.assertGreater(values(merged)[700, 300, 0] - before[700, 300, 0], 0.1)
