"""A selection that covers most of a large layer, by which the operation mixes in GIMP's place."""

import numpy as np
from automation.scripting import (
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
)
from support import exact
from support.editing import PORTRAIT

WIDTH, HEIGHT = 960, 800
PHOTO = np.tile(PORTRAIT, (4, 4, 1))
# What is selected begins this far inside the picture.
LEFT, TOP = 37, 21


def soft_shape():
    """Fully selected but for a round hole with a wide, soft rim."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    return np.clip((np.hypot(x - 500, y - 300) - 90) / 120, 0, 1) * (x >= LEFT) * (y >= TOP)


def with_opacity(pixels):
    opacity = np.broadcast_to(np.linspace(-0.2, 1.5, WIDTH).clip(0, 1), (HEIGHT, WIDTH))
    return np.dstack([pixels, opacity])


def mixed(before, after, share):
    """As premultiplied light."""
    old, new = (np.dstack([exact.to_linear(p[..., :-1]), p[..., -1]]) for p in (before, after))
    planes = exact.premultiplied(old) * (1 - share) + exact.premultiplied(new) * share
    light = planes[..., :-1] / np.maximum(planes[..., -1:], 1e-300)
    return np.dstack([exact.to_srgb(light), planes[..., -1]])


class LargeSelections(GimpTest):
    def selected_layer(self, pixels, precision=Precision.U8_NON_LINEAR):
        layer = new_layer(pixels, precision)
        select(layer.get_image(), soft_shape())
        return layer, values(layer.get_image().get_selection())

    def test_it_fades_the_blur_in_and_leaves_the_rest_alone(self):
        cases = [
            (Precision.U8_NON_LINEAR, PHOTO, 3, 0.6 / 255),
            (Precision.U8_NON_LINEAR, PHOTO[..., :1], 20, 0.6 / 255),
            (Precision.U16_NON_LINEAR, PHOTO, 3, 1 / 65535),
        ]
        for precision, colors, sigma, bound in cases:
            with self.subTest(precision=precision, sigma=sigma):
                layer, share = self.selected_layer(with_opacity(colors), precision)
                before = values(layer)
                blur(layer, sigma, surroundings=True)
                expected = mixed(before, exact.blur(before, sigma, srgb=True), share)
                is_visible = expected[..., -1] > 0.02
                self.assertClose(values(layer)[is_visible], expected[is_visible], bound)
                self.assertSame(values(layer)[share[..., 0] == 0], before[share[..., 0] == 0])

    def test_a_merge_gives_what_gimp_mixes_for_an_effect(self):
        for surroundings in (False, True):
            with self.subTest(surroundings=surroundings):
                canvases = []
                for editable in (False, True):
                    layer = new_layer(PHOTO, Precision.FLOAT_LINEAR, (900, 820), (-30, 10))
                    select(layer.get_image(), np.pad(soft_shape(), ((0, 20), (0, 0)))[:, :900])
                    blur(layer, 6, surroundings=surroundings, editable=editable)
                    canvases.append(rendered(layer.get_image()))
                self.assertGreater(abs(canvases[0][10:810, :, :3] - PHOTO[:, 30:930]).max(), 0.2)
                self.assertClose(*canvases, 1e-5)

    def test_what_hangs_over_the_canvas_is_not_selected(self):
        layer = new_layer(np.tile(PHOTO, (2, 1, 1)), canvas=(WIDTH, 1000), offsets=(0, -600))
        Gimp.Selection.all(layer.get_image())
        before = values(layer)
        blur(layer, 3, surroundings=True)
        self.assertSame(values(layer)[:600], before[:600])
        self.assertClose(values(layer)[600:], exact.blur(before, 3, srgb=True)[600:], 0.6 / 255)

    def test_dither_holds_where_the_blur_fades(self):
        """Which it would not if GIMP mixed, and rounded again."""
        flat = np.full((HEIGHT, WIDTH, 1), 100 / 255)
        flat[::2] = 101 / 255
        layer = new_layer(flat)
        select(layer.get_image(), np.full((HEIGHT, WIDTH), 0.4))
        blur(layer, 5, dither=True)
        self.assertClose(255 * values(layer)[101:701:2].mean(), 100.2, 0.03)

    def test_the_selection_the_layers_and_locks_stay(self):
        layer, share = self.selected_layer(with_opacity(PHOTO))
        image = layer.get_image()
        other = add_layer(image, PHOTO)
        image.set_selected_layers([other, layer])
        layer.set_lock_alpha(True)
        before, selected = (read(layer), read(other)), image.get_selected_layers()
        blur([layer, other], 4)
        self.assertSame(values(image.get_selection()), share)
        self.assertEqual((image.get_selected_layers(), image.get_channels()), (selected, []))
        self.assertSame(read(layer)[..., 3], before[0][..., 3])
        for drawable, old in zip((layer, other), before):
            self.assertSame(read(drawable)[:TOP], old[:TOP])
            self.assertGreater(abs(values(drawable) - old / 255).max(), 0.2)

    def test_a_floating_paste_on_another_layer_stays(self):
        layer, _ = self.selected_layer(PHOTO)
        image = layer.get_image()
        Gimp.edit_copy([layer])
        (paste,) = Gimp.edit_paste(add_layer(image, PHOTO), True)
        blur(layer, 4)
        self.assertEqual(image.get_floating_sel(), paste)
        self.assertGreater(abs(values(layer) - PHOTO).max(), 0.2)
