"""Channels and masks hold no colors, so every route filters their numbers as they are stored."""

import numpy as np
from automation.scripting import Gegl, Gimp, GimpTest, new_layer, values, write
from support import exact
from support.editing import FILTERS, LEVEL, PORTRAIT, merge_operation, run

GRAY = PORTRAIT[:64, :80, :1]
STEP = np.kron([[[0], [1]]], np.ones((64, 40, 1)))


def new_channel(pixels):
    image = new_layer(pixels).get_image()
    channel = Gimp.Channel.new(image, "saved", 80, 64, 50, Gegl.Color.new("black"))
    image.insert_channel(channel, None, 0)
    write(channel, pixels)
    return channel


def new_mask(pixels):
    layer = new_layer(pixels)
    mask = layer.create_mask(Gimp.AddMaskType.WHITE)
    layer.add_mask(mask)
    write(mask, pixels)
    return mask


def blurred(drawable, **properties):
    return merge_operation(drawable, "blur", sigma_x=2, sigma_y=2, **properties)


class Channels(GimpTest):
    def test_a_saved_selection_is_blurred_as_stored(self):
        image = new_layer(STEP).get_image()
        image.select_rectangle(Gimp.ChannelOps.REPLACE, 40, 0, 40, 64)
        channel = Gimp.Selection.save(image)
        Gimp.Selection.none(image)
        self.assertSame(np.rint(255 * blurred(channel)[9, 37:41, 0]), (26, 57, 102, 153))

    def test_so_is_a_channel_that_is_shown_or_has_been_resized(self):
        channel = new_channel(STEP)
        channel.set_visible(True)
        self.assertClose(blurred(channel), exact.blur(STEP, 2), 0.51 * LEVEL)
        channel.get_image().crop(70, 50, 0, 0)
        write(channel, STEP[:50, :70])
        self.assertClose(blurred(channel), exact.blur(STEP[:50, :70], 2), 0.51 * LEVEL)

    def test_a_gray_layer_of_the_same_format_is_blurred_as_light(self):
        channel = new_channel(STEP)
        (layer,) = channel.get_image().get_layers()
        blurred(channel)
        self.assertClose(blurred(layer), exact.blur(STEP, 2, srgb=True), 0.51 * LEVEL)

    def test_every_operation_gives_what_its_procedure_does(self):
        """A channel of 8 bits has sRGB's curve by its format, and any other is linear."""
        for name, settings in FILTERS.items():
            for make, space in ((new_channel, "linear"), (new_mask, "perceptual")):
                with self.subTest(name, on=make.__name__):
                    expected = make(GRAY)
                    run(name, expected)
                    result = merge_operation(make(GRAY), name, space=space, **settings)
                    self.assertSame(result, values(expected))
