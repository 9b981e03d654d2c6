"""Scale-Space Layers in the real GIMP."""

import tempfile
from pathlib import Path

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    Status,
    add_layer,
    apply,
    blur,
    call,
    call_on,
    load,
    new_layer,
    read,
    rendered,
    save,
    values,
    write,
)
from support import exact, profiles

NAME = "plug-in-truegauss-layers"
FLOAT = Precision.FLOAT_LINEAR
INTEGERS = ["U8_NON_LINEAR", "U8_LINEAR", "U16_NON_LINEAR", "U16_LINEAR"]
FLOATS = ["HALF_LINEAR", "FLOAT_LINEAR", "FLOAT_NON_LINEAR", "DOUBLE_LINEAR", "U32_NON_LINEAR"]


def split(layer, **arguments):
    return apply(NAME, layer, **arguments)[0]


def names(group):
    return [layer.get_name() for layer in group.get_children()]


class LayersTest(GimpTest):
    def hard_pixels(self, channels):
        """A checkerboard, bright points on black, dark points on white, and noise."""
        y, x = np.mgrid[:24, :24]
        points = (x % 12 == 5) & (y % 12 == 6)
        row = np.hstack([(x + y) % 2, points, ~points, x * 0])
        pixels = np.repeat(row[..., None], channels, axis=2).astype(float)
        pixels[:, 72:] = self.random.random((24, 24, channels))
        if channels % 2 == 0:
            pixels[..., -1] = self.random.choice([0, 1 / 255, 0.3, 1], row.shape)
        return pixels

    def assertLooksLike(self, group, layer, bound):
        """The group's own pixels, which are what GIMP makes of its layers."""
        shown, original = values(group), values(layer)
        if layer.has_alpha():
            self.assertClose(shown[..., -1], original[..., -1], bound)
            visible = original[..., -1] > 0
            self.assertClose(shown[visible], original[visible], bound)
        else:
            self.assertClose(shown[..., :-1], original, bound)
            self.assertSame(shown[..., -1], 1)


class Recomposition(LayersTest):
    def check(self, layer, bound, **arguments):
        before, pixels = rendered(layer.get_image()), read(layer)
        group = split(layer, **arguments)
        self.assertSame(read(layer), pixels)
        self.assertLooksLike(group, layer, bound)
        after = rendered(layer.get_image())
        self.assertClose(exact.premultiplied(after), exact.premultiplied(before), bound)
        return group

    def test_every_precision_with_alpha_and_offsets(self):
        for index, name in enumerate(INTEGERS + FLOATS):
            for channels, levels in ((1 + index % 2, 1), (4 - index % 2, 5)):
                with self.subTest(precision=name, channels=channels):
                    layer = new_layer(
                        self.hard_pixels(channels), getattr(Precision, name), (90, 30), (-3, 4)
                    )
                    self.check(layer, 0 if name in INTEGERS else 1e-6, sigma=1.5, levels=levels)

    def test_any_blur_will_do(self):
        for arguments in [
            dict(method="dct", sigma=0.4, space="perceptual"),
            dict(method="deriche", k=2, boundary="zero"),
            dict(method="box", boundary="wrap", ratio=1.2, levels=12),
            dict(family="poisson"),
            dict(sigma=0),
            dict(sigma=375),
        ]:
            with self.subTest(**arguments):
                self.check(new_layer(self.hard_pixels(4)), 0, **{"levels": 3} | arguments)

    def test_with_a_profile(self):
        for channels, icc in ((3, profiles.wide_gamut(1.8)), (1, profiles.gray(2.6))):
            for name in ("U8_NON_LINEAR", "U16_NON_LINEAR"):
                with self.subTest(channels=channels, precision=name):
                    layer = new_layer(self.hard_pixels(channels), getattr(Precision, name))
                    profile = Gimp.ColorProfile.new_from_icc_profile(icc)
                    layer.get_image().set_color_profile(profile)
                    original, step = values(layer), 1 / np.iinfo(read(layer).dtype).max
                    # Under these curves GIMP does not even show a single layer exactly.
                    off = np.abs(rendered(layer.get_image())[..., :-1] - original).max()
                    group = split(layer)
                    high, low = map(values, group.get_children())
                    self.assertClose(low + 2 * high[..., :-1] - 1, original, 1e-12)
                    self.assertClose(values(group)[..., :-1], original, 3 * off + 1.001 * step)

    def test_floats_take_an_extra_layer_only_beyond_the_usual_range(self):
        pixels = self.hard_pixels(3)
        self.assertEqual(len(names(self.check(new_layer(pixels, FLOAT), 1e-6, levels=4))), 5)
        pixels[6, 29], pixels[12, 80] = 1e4, -2
        self.assertEqual(names(self.check(new_layer(pixels, FLOAT), 1e-6, levels=4))[0], "Rounding")

    def test_missing_pixels_are_filled(self):
        pixels = np.full((20, 20, 3), 0.25)
        pixels[3, 4], pixels[9, 9, 2] = np.nan, np.inf
        self.assertClose(values(split(new_layer(pixels, FLOAT), levels=2))[..., :3], 0.25, 1e-6)

    def test_images_smaller_than_the_kernel(self):
        for shape in ((1, 1, 3), (500, 1, 4), (2, 3, 1)):
            self.check(new_layer(self.random.uniform(0.1, 1, shape)), 0, sigma=250, levels=2)

    def test_it_survives_saving(self):
        layer = new_layer(self.hard_pixels(4))
        split(layer, levels=3)
        with tempfile.TemporaryDirectory() as folder:
            save(layer.get_image(), Path(folder, "bands.xcf"))
            self.assertLooksLike(*load(Path(folder, "bands.xcf")).get_layers(), 0)


class Contents(LayersTest):
    def test_the_defaults_are_a_frequency_separation(self):
        layer = new_layer(self.hard_pixels(3))
        group = split(layer)
        self.assertEqual(group.get_name(), "layer: frequency separation")
        self.assertEqual(names(group), ["High frequency, σ < 4", "Low frequency, σ = 4"])
        high, low = group.get_children()
        self.assertEqual(high.get_mode(), Gimp.LayerMode.LINEAR_LIGHT)
        self.assertClose(values(low), exact.blur(values(layer), 4, srgb=True), 1.55 / 255)
        self.assertClose(values(high)[..., :3], 0.5 + (values(layer) - values(low)) / 2, 1e-9)
        self.assertEqual(layer.get_image().get_layers(), [group, layer])
        self.assertTrue(layer.get_visible())

    def test_bands_are_differences_of_neighboring_levels(self):
        pixels = self.hard_pixels(3)
        group = split(new_layer(pixels, FLOAT), sigma=1.5, ratio=3, levels=2, boundary="wrap")
        expected = ["Detail, σ < 1.5", "Detail, σ = 1.5 to 4.5", "Residual, σ = 4.5"]
        self.assertEqual(names(group), expected)
        fine, coarse = (exact.blur(pixels, sigma, None, "wrap") for sigma in (1.5, 4.5))
        layers = [0.5 + (pixels - fine) / 2, 0.5 + (fine - coarse) / 2, coarse]
        for layer, expected in zip(group.get_children(), layers):
            self.assertClose(values(layer)[..., :3], expected, 2e-4)

    def test_hidden_color_is_in_no_layer(self):
        pixels = np.tile([0, 1, 0, 0.0], (30, 30, 1))
        pixels[10:20, 10:20] = 1, 0, 0, 1
        *bands, residual = split(new_layer(pixels, FLOAT), levels=2).get_children()
        self.assertClose(values(residual)[10:20, 10:20], (1, 0, 0, 1), 1e-6)
        for band in bands:
            self.assertClose(values(band)[..., :3], 0.5, 1e-6)
            self.assertSame(values(band)[..., 3], pixels[..., 3])


class AmongOtherLayers(LayersTest):
    def setUp(self):
        super().setUp()
        self.image = new_layer(self.random.random((40, 110, 3))).get_image()
        self.folder = Gimp.GroupLayer.new(self.image, "folder")
        self.image.insert_layer(self.folder, None, 0)
        add_layer(self.image, self.random.random((40, 50, 3)), parent=self.folder, name="below")
        self.layer = add_layer(self.image, self.hard_pixels(3), (5, 8), self.folder)

    def check_unchanged_by(self, drawable, levels=0):
        before = rendered(self.image)
        group = split(drawable, levels=2)
        self.assertClose(rendered(self.image), before, levels / 255 + 1e-9)
        return group

    def test_the_group_takes_the_layers_place_opacity_mode_and_mask(self):
        self.layer.set_opacity(60)
        self.layer.set_mode(Gimp.LayerMode.OVERLAY)
        mask = self.layer.create_mask(Gimp.AddMaskType.WHITE)
        self.layer.add_mask(mask)
        write(mask, self.random.random((24, 96, 1)))
        self.layer.set_lock_content(True)
        group = self.check_unchanged_by(mask)
        self.assertEqual(self.folder.get_children()[:2], [group, self.layer])
        self.assertFalse(self.layer.get_visible())

    def test_a_layer_that_would_show_through_is_hidden_despite_its_lock(self):
        self.layer.set_opacity(60)
        self.layer.set_lock_visibility(True)
        self.check_unchanged_by(self.layer)
        self.assertTrue(self.layer.get_lock_visibility())

    def test_a_hidden_group_is_split_despite_its_lock(self):
        pixels = values(self.folder)
        self.folder.set_visible(False)
        self.folder.set_lock_visibility(True)
        group = split(self.folder)
        self.assertTrue(group.get_visible())
        self.assertSame(exact.premultiplied(values(group)), exact.premultiplied(pixels))

    def check_refused(self, drawable, words):
        self.image.clean_all()
        status, results = call_on(NAME, drawable)
        self.assertEqual(status, Status.CALLING_ERROR)
        self.assertIn(words, results[0])
        self.assertFalse(self.image.is_dirty())

    def test_a_locked_group_takes_no_new_layers(self):
        for lock in (self.folder.set_lock_content, self.folder.set_lock_position):
            lock(True)
            self.check_refused(self.layer, "is in a locked group")
            lock(False)
        self.folder.set_lock_content(True)
        self.check_unchanged_by(self.folder)

    def test_a_pass_through_group_that_acts_on_its_backdrop_is_refused(self):
        modes = Gimp.LayerMode
        self.folder.set_mode(modes.PASS_THROUGH)
        inner = Gimp.GroupLayer.new(self.image, "inner")
        self.image.insert_layer(inner, self.folder, 0)
        self.image.reorder_item(self.layer, inner, 0)
        inner.set_mode(modes.PASS_THROUGH)
        self.layer.set_opacity(50)
        for mode in (modes.MULTIPLY, modes.NORMAL_LEGACY):
            self.layer.set_mode(mode)
            self.check_refused(self.folder, "depends on the layers below")
        self.layer.set_mode(modes.NORMAL)
        self.folder.append_filter(Gimp.DrawableFilter.new(self.folder, "gegl:invert-gamma", ""))
        self.check_refused(self.folder, "depends on the layers below")

    def test_any_other_pass_through_group_is_split(self):
        self.folder.set_mode(Gimp.LayerMode.PASS_THROUGH)
        self.layer.set_mode(Gimp.LayerMode.NORMAL_LEGACY)
        hidden = add_layer(self.image, self.random.random((9, 9, 3)), parent=self.folder)
        hidden.set_mode(Gimp.LayerMode.MULTIPLY)
        hidden.set_visible(False)
        self.check_unchanged_by(self.folder)

    def test_effects_are_included(self):
        blur(self.layer, 1, editable=True)
        self.check_unchanged_by(self.layer)
        self.assertEqual((len(self.layer.get_filters()), len(self.image.get_layers())), (1, 2))

    def test_an_effect_that_spreads(self):
        self.layer.add_alpha()
        blur(self.layer, 2, editable=True, boundary="zero", expand=True)
        # The layers round the effect's opacity, which is then mixed in linear light.
        self.assertGreater(self.check_unchanged_by(self.layer, levels=4).get_width(), 96)

    def test_a_group_with_an_effect(self):
        self.check_unchanged_by(self.folder)
        self.image.remove_layer(self.image.get_layers()[0])
        self.folder.set_visible(True)
        self.folder.append_filter(Gimp.DrawableFilter.new(self.folder, "gegl:invert-gamma", ""))
        self.check_unchanged_by(self.folder)

    def test_a_group_whose_layer_spreads_past_it(self):
        self.layer.add_alpha()
        self.layer.set_offsets(-20, 8)
        blur(self.layer, 2, editable=True, boundary="zero", expand=True)
        self.check_unchanged_by(self.folder)

    def test_a_selection_is_ignored_and_kept(self):
        self.image.select_rectangle(Gimp.ChannelOps.REPLACE, 9, 9, 5, 5)
        self.assertLooksLike(split(self.layer), self.layer, 0)
        self.assertEqual(Gimp.Selection.bounds(self.image)[2:], (9, 9, 14, 14))


class Calls(LayersTest):
    def test_script_fu_gets_the_group(self):
        layer = new_layer(self.hard_pixels(3))
        script = f"""(gimp-item-set-name
            (car ({NAME} #:run-mode RUN-NONINTERACTIVE #:image {layer.get_image().get_id()}
                         #:drawables (vector {layer.get_id()}) #:kind "stack" #:levels 2))
            "mine")"""
        self.assertEqual(call("plug-in-script-fu-eval", script=script)[0], Status.SUCCESS)
        self.assertEqual(names(layer.get_image().get_layer_by_name("mine")), ["σ = 4", "σ = 8"])

    def refused(self, drawables, status, words, **arguments):
        image = drawables[0].get_image()
        image.clean_all()
        outcome, results = call_on(NAME, drawables, **arguments)
        self.assertEqual(outcome, status)
        self.assertRegex(results[0], words)
        self.assertFalse(image.is_dirty())

    def test_bad_calls_change_nothing(self):
        layer = new_layer(self.hard_pixels(3))
        image, status = layer.get_image(), Status.CALLING_ERROR
        self.refused([layer], status, "'levels' is 0.*1 to 32", levels=0)
        self.refused([layer], status, "'ratio'", ratio=1)
        self.refused([layer], status, "bands, stack", kind="pyramid")
        self.refused([layer], status, "2 to 4", method="deriche", k=5)
        self.refused([layer], status, "only 4 stay within .* 1500", sigma=100, levels=5)
        self.refused([layer, add_layer(image, np.ones((2, 2, 3)))], status, "one layer")
        self.refused([image.get_selection()], status, "no channel")

    def test_a_request_too_large_for_memory_is_refused_at_once(self):
        image = Gimp.Image.new(524288, 524288, Gimp.ImageBaseType.RGB)
        layer = Gimp.Layer.new(image, "vast", 524288, 524288, Gimp.ImageType.RGBA_IMAGE, 100, 0)
        image.insert_layer(layer, None, 0)
        self.refused([layer], Status.EXECUTION_ERROR, r"needs 1\d\.\d.TiB", sigma=1, levels=5)
