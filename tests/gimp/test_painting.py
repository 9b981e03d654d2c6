"""Effects that keep something between chunks follow every change of their layer."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    apply,
    blur,
    new_layer,
    rendered,
    values,
    write,
)
from scipy import signal
from support.editing import select_rectangle

FLOAT = Precision.FLOAT_LINEAR
SIGMA = 40


def gaussian(pixels, sigma=SIGMA):
    radius = int(7 * sigma)
    kernel = np.exp(-0.5 * (np.arange(-radius, radius + 1) / sigma) ** 2)
    padded = np.pad(pixels, ((radius, radius), (radius, radius), (0, 0)), "symmetric")
    kernel = np.outer(kernel, kernel)[..., None] / kernel.sum() ** 2
    return signal.fftconvolve(padded, kernel, "valid", (0, 1))


def paint(layer, rectangle):
    select_rectangle(layer, rectangle)
    layer.edit_fill(Gimp.FillType.WHITE)
    Gimp.Selection.none(layer.get_image())


class PaintingTest(GimpTest):
    def setUp(self):
        super().setUp()
        pixels = np.kron(self.random.uniform(0, 0.5, (9, 11, 1)), np.ones((90, 100, 1)))
        self.layer = new_layer(pixels, FLOAT)
        self.image = self.layer.get_image()

    def canvas(self):
        return rendered(self.image)[..., :1]


class WideBlur(PaintingTest):
    def assertFollows(self, sigma=SIGMA, source=lambda pixels: pixels):
        self.assertClose(self.canvas(), gaussian(source(values(self.layer)), sigma), 2e-6)

    def test_paint_a_new_size_a_flip_and_a_crop(self):
        blur(self.layer, SIGMA, editable=True)
        self.assertFollows()
        for rectangle in ((500, 250, 20, 12), (1090, 800, 10, 10)):
            paint(self.layer, rectangle)
            self.assertFollows()
        (effect,) = self.layer.get_filters()
        for axis in "xy":
            effect.get_config().set_property(f"sigma-{axis}", 25)
        effect.update()
        self.assertFollows(25)
        self.image.flip(Gimp.OrientationType.HORIZONTAL)
        self.assertFollows(25)
        self.image.crop(700, 600, 100, 100)
        self.assertFollows(25)

    def test_paint_while_the_effect_is_hidden(self):
        blur(self.layer, SIGMA, editable=True)
        self.assertFollows()
        (effect,) = self.layer.get_filters()
        effect.set_visible(False)
        paint(self.layer, (500, 250, 20, 12))
        self.canvas()
        effect.set_visible(True)
        self.assertFollows()

    def test_an_earlier_effect_that_is_switched_off(self):
        invert = Gimp.DrawableFilter.new(self.layer, "gegl:invert-linear", "invert")
        self.layer.append_filter(invert)
        blur(self.layer, SIGMA, editable=True)
        self.assertFollows(source=lambda pixels: 1 - pixels)
        invert.set_visible(False)
        self.assertFollows()

    def test_paint_outside_the_selection_that_it_reads_beyond(self):
        select_rectangle(self.layer, (333, 277, 200, 150))
        blur(self.layer, SIGMA, editable=True, surroundings=True)
        self.canvas()
        paint(self.layer, (300, 300, 25, 60))
        inside = np.s_[277:427, 333:533]
        self.assertClose(self.canvas()[inside], gaussian(values(self.layer))[inside], 2e-6)

    def test_a_hole_that_appears_later_is_filled(self):
        pixels = np.full((810, 1100, 1), 0.25)
        blur(self.layer, SIGMA, editable=True)
        self.canvas()
        pixels[700:720, 900:930] = np.nan
        write(self.layer, pixels)
        self.assertClose(self.canvas(), 0.25, 1e-6)


class Squares(PaintingTest):
    def check_against_a_merge(self, procedure):
        write(self.layer, values(self.layer) + self.random.normal(0, 0.03, (810, 1100, 1)))
        apply(procedure, self.layer, noise=0.05, editable=True)
        for rectangle in (None, (410, 200, 12, 12), (1020, 640, 30, 30)):
            if rectangle:
                paint(self.layer, rectangle)
            merged = new_layer(values(self.layer), FLOAT)
            apply(procedure, merged, noise=0.05)
            self.assertGreater(abs(values(merged) - values(self.layer)).max(), 0.05)
            self.assertClose(self.canvas(), values(merged), 1e-5)

    def test_denoising_tile_by_tile_gives_what_a_merge_of_the_whole_does(self):
        self.check_against_a_merge("plug-in-truegauss-adaptive")

    def test_restoring_tile_by_tile_gives_what_a_merge_of_the_whole_does(self):
        self.check_against_a_merge("plug-in-truegauss-sharpen")
