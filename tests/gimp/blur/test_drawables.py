"""Masks, channels, selections, locks, text and several drawables at once."""

import numpy as np
from automation.scripting import (
    Gegl,
    Gimp,
    GimpTest,
    Precision,
    add_layer,
    blur,
    new_layer,
    read,
    rendered,
    select,
    values,
    write,
)
from support import exact

FLOAT = Precision.FLOAT_LINEAR


class MasksAndChannels(GimpTest):
    def test_they_are_blurred_as_stored(self):
        for precision in (Precision.U8_NON_LINEAR, Precision.U16_NON_LINEAR, Precision.U8_LINEAR):
            for space in ("linear", "perceptual"):
                layer = new_layer(self.random.random((40, 50, 3)), precision)
                image, colors = layer.get_image(), read(layer)
                mask = layer.create_mask(Gimp.AddMaskType.WHITE)
                layer.add_mask(mask)
                channel = Gimp.Channel.new(image, "channel", 50, 40, 50, Gegl.Color.new("red"))
                image.insert_channel(channel, None, 0)
                pixels = self.random.integers(0, 2, (40, 50, 1))
                for drawable in (mask, channel):
                    write(drawable, pixels)

                blur([mask, channel], 2, space=space)
                for drawable in (mask, channel):
                    with self.subTest(precision=precision, space=space, name=drawable.get_name()):
                        self.assertClose(values(drawable), exact.gaussian(pixels, 2), 0.6 / 255)
                self.assertSame(read(layer), colors)

    def test_a_channel_of_an_indexed_image(self):
        image = Gimp.Image.new(30, 30, Gimp.ImageBaseType.INDEXED)
        channel = Gimp.Channel.new(image, "channel", 30, 30, 50, Gegl.Color.new("red"))
        image.insert_channel(channel, None, 0)
        pixels = self.random.integers(0, 2, (30, 30, 1))
        write(channel, pixels)
        blur(channel, 2)
        self.assertClose(values(channel), exact.gaussian(pixels, 2), 0.6 / 255)


class Selections(GimpTest):
    """A layer of 120×90 at (−30, −20) on a canvas of 70×50, under a feathered disc."""

    def setUp(self):
        super().setUp()
        self.pixels = self.random.uniform(0.1, 1, (90, 120, 4))
        self.layer = new_layer(self.pixels, FLOAT, canvas=(70, 50), offsets=(-30, -20))
        y, x = np.mgrid[:50, :70]
        feathered = np.clip((20 - np.hypot(x - 45, y - 24)) / 8, 0, 1)
        select(self.layer.get_image(), feathered)
        self.weights = np.pad(feathered, ((20, 20), (30, 20)))[..., None]
        rows, columns, _ = np.nonzero(self.weights)
        self.bounds = np.s_[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]

    def check(self, blurred_planes):
        expected = exact.premultiplied(self.pixels)
        expected[self.bounds] += self.weights[self.bounds] * (
            blurred_planes - expected[self.bounds]
        )
        self.assertClose(exact.premultiplied(values(self.layer)), expected, 2e-4)
        outside = self.weights[..., 0] == 0
        self.assertSame(read(self.layer)[outside], self.pixels[outside].astype("f4"))

    def test_the_selections_bounds_are_the_edges(self):
        blur(self.layer, 5)
        self.check(exact.gaussian(exact.premultiplied(self.pixels)[self.bounds], 5))

    def test_within_selection_weighs_pixels_by_it(self):
        blur(self.layer, 5, within_selection=True, tolerance=1e-6)
        weights, planes = self.weights[self.bounds], exact.premultiplied(self.pixels)[self.bounds]
        self.check(exact.gaussian(weights * planes, 5) / exact.gaussian(weights, 5))

    def test_within_selection_without_one_is_a_plain_blur(self):
        Gimp.Selection.none(self.layer.get_image())
        blur(self.layer, 2, within_selection=True)
        self.assertClose(values(self.layer), exact.blur(self.pixels, 2), 2e-4)

    def test_a_layer_that_it_misses_is_left_alone(self):
        image = self.layer.get_image()
        missed = add_layer(image, self.random.random((9, 9, 4)), offsets=(0, 0))
        before = read(missed)
        image.clean_all()
        for editable in (False, True):
            blur(missed, 3, editable=editable)
        self.assertSame(read(missed), before)
        self.assertEqual(missed.get_filters(), [])
        self.assertFalse(image.is_dirty())


class Layers(GimpTest):
    def test_several_at_once_and_each_only_once(self):
        pixels = [self.random.random(shape) for shape in ((30, 40, 3), (21, 17, 4))]
        first = new_layer(pixels[0], FLOAT)
        second = add_layer(first.get_image(), pixels[1], offsets=(5, -3))
        blur([first, second, first], 2)
        self.assertClose(values(first), exact.blur(pixels[0], 2), 2e-4)
        self.assertClose(values(second), exact.blur(pixels[1], 2), 2e-4)

    def test_locked_alpha_stays(self):
        pixels = self.random.uniform(0.1, 1, (30, 40, 4))
        layer = new_layer(pixels, FLOAT)
        layer.set_lock_alpha(True)
        blur(layer, 2)
        self.assertSame(read(layer)[..., 3], pixels[..., 3].astype("f4"))
        self.assertClose(values(layer)[..., :3], exact.blur(pixels, 2)[..., :3], 2e-4)

    def text_layer(self):
        image = Gimp.Image.new(120, 60, Gimp.ImageBaseType.RGB)
        layer = Gimp.TextLayer.new(image, "Gauss", Gimp.context_get_font(), 30, Gimp.Unit.pixel())
        image.insert_layer(layer, None, 0)
        self.assertGreater(values(layer)[..., 3].sum(), 50)
        return layer

    def test_a_text_layer_is_blurred_as_pixels(self):
        layer = self.text_layer()
        expected = exact.gaussian(values(layer)[..., 3:], 2)
        blur(layer, 2)
        self.assertClose(values(layer)[..., 3:], expected, 0.6 / 255)

    def test_under_an_effect_it_stays_text(self):
        layer = self.text_layer()
        blur(layer, 2, editable=True)
        layer.set_text("Gaias")
        self.assertTrue(layer.is_text_layer())
        expected = exact.gaussian(values(layer)[..., 3:], 2)
        height, width = layer.get_height(), layer.get_width()
        self.assertClose(rendered(layer.get_image())[:height, :width, 3:], expected, 0.6 / 255)
