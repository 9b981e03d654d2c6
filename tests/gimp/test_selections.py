"""`surroundings` and `as-layer`, and layers that GIMP draws itself."""

import tempfile
from pathlib import Path

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Gio,
    Precision,
    Status,
    add_layer,
    blur,
    call_on,
    new_layer,
    read,
    rendered,
    select,
    values,
)
from PIL import Image
from support import exact
from support.editing import FACE, FILTERS, LEVEL, PORTRAIT, every_view, part, run, select_rectangle

BLUR = "plug-in-truegauss-blur"
FLOAT = Precision.FLOAT_LINEAR


def mixed(before, after, share):
    return before + share[..., None] * (after - before)


class Surroundings(GimpTest):
    def test_two_halves_leave_no_seam(self):
        layer = new_layer(PORTRAIT)
        expected = PORTRAIT.copy()
        for half in ((0, 0, 120, 200), (120, 0, 120, 200)):
            select_rectangle(layer, half)
            expected[part(half)] = exact.blur(values(layer), 12, srgb=True)[part(half)]
            blur(layer, 12, surroundings=True)
        self.assertClose(values(layer), expected, 0.85 * LEVEL)

    def test_it_is_the_selected_part_of_filtering_the_whole_layer(self):
        share = np.zeros((150, 200))
        share[40:110, 50:140] = self.random.random((70, 90))
        cases = [(name, {}) for name in FILTERS]
        cases += [("blur", dict(boundary=edge, sigma_x=70)) for edge in ("wrap", "clamp", "zero")]
        for name, settings in cases:
            with self.subTest(name=name, **settings):
                whole, layer = (new_layer(PORTRAIT, FLOAT, (200, 150), (-30, -20)) for _ in "ab")
                run(name, whole, **settings)
                select(layer.get_image(), share)
                run(name, layer, surroundings=True, **settings)
                shares = np.pad(share, ((20, 30), (30, 10)))
                self.assertClose(values(layer), mixed(PORTRAIT, values(whole), shares), 1e-5)

    def test_a_hard_mask_softens_inside_its_selection(self):
        layer = new_layer(PORTRAIT)
        select_rectangle(layer)
        mask = layer.create_mask(Gimp.AddMaskType.SELECTION)
        layer.add_mask(mask)
        expected = values(mask)
        expected[part(FACE)] = exact.blur(expected, 9)[part(FACE)]
        blur(mask, 9, surroundings=True)
        self.assertClose(values(mask), expected, 0.55 * LEVEL)

    def test_it_changes_nothing_without_a_selection(self):
        layer = new_layer(PORTRAIT, FLOAT)
        blur(layer, 5, surroundings=True)
        self.assertClose(values(layer), exact.blur(PORTRAIT, 5), 1e-6)


class AsLayer(GimpTest):
    def test_the_original_stays_under_a_masked_copy(self):
        for editable in (False, True):
            with self.subTest(editable=editable):
                layer = new_layer(PORTRAIT)
                image, before = layer.get_image(), read(layer)
                image.select_ellipse(Gimp.ChannelOps.REPLACE, *FACE)
                Gimp.Selection.feather(image, 12)
                selection = values(image.get_selection())
                # A script's own feathering must not get into the mask or the selection.
                Gimp.context_push()
                Gimp.context_set_feather(True)
                blur(layer, 8, as_layer=True, editable=editable, surroundings=True)
                Gimp.context_pop()

                copy, original = image.get_layers()
                self.assertEqual((original, image.get_selected_layers()), (layer, [layer]))
                self.assertEqual(copy.get_name(), "layer: True Gaussian Blur")
                self.assertEqual((len(copy.get_filters()), layer.get_filters()), (editable, []))
                self.assertFalse(copy.get_edit_mask())
                self.assertSame(read(layer), before)
                self.assertSame(values(copy.get_mask()), selection)
                self.assertSame(values(image.get_selection()), selection)
                self.assertEqual(image.get_channels(), [])
                light = exact.to_linear(PORTRAIT)
                expected = exact.to_srgb(mixed(light, exact.blur(light, 8), selection[..., 0]))
                self.assertClose(rendered(image)[..., :3], expected, 1.3 * LEVEL)

    def test_the_blur_follows_the_picture(self):
        changes = {
            "flip": lambda image: image.flip(Gimp.OrientationType.HORIZONTAL),
            "rotate": lambda image: image.rotate(Gimp.RotationType.DEGREES90),
            "crop": lambda image: image.crop(150, 130, 15, 25),
            "scale": lambda image: image.scale(360, 300),
        }
        off_center = (30, 40, 80, 70)
        for name, change in changes.items():
            for surroundings in (False, True):
                with self.subTest(change=name, surroundings=surroundings):
                    layer = new_layer(PORTRAIT)
                    image = layer.get_image()
                    select_rectangle(layer, off_center)
                    blur(layer, 8, as_layer=True, editable=True, surroundings=surroundings)
                    rendered(image)
                    change(image)

                    # The selection has changed with the image, so it says where the blur belongs.
                    share = values(image.get_selection())[..., 0]
                    copy = image.get_layers()[0]
                    _, x, y = copy.get_offsets()
                    covered = part((x, y, copy.get_width(), copy.get_height()))
                    expected = values(layer)
                    expected[covered] = exact.blur(values(copy), 8, srgb=True)
                    is_inside = share == 1
                    is_outside = exact.gaussian(share[..., None], 0.5)[..., 0] == 0
                    self.assertGreater(is_inside.sum(), 5000)
                    for view in every_view(image).values():
                        self.assertClose(view[is_inside, :3], expected[is_inside], 1.5 * LEVEL)
                        self.assertClose(view[is_outside, :3], values(layer)[is_outside], 1e-9)

    def test_an_editable_background_blur_has_no_halo(self):
        y, x = np.mgrid[:200, :240]
        is_subject = np.hypot(x - 120, y - 100) < 50
        pixels = np.where(is_subject[..., None], [1, 0, 0], [0, 0, 1])
        layer = new_layer(pixels)
        image = layer.get_image()
        select(image, ~is_subject)
        blur(layer, 5, as_layer=True, editable=True, within_selection=True)
        (effect,) = image.get_layers()[0].get_filters()
        effect.get_config().set_property("sigma-x", 40)
        effect.update()
        for view in every_view(image).values():
            self.assertClose(view[..., :3], pixels, 1e-9)

    def test_only_selected_pixels_count_by_how_much_they_are_selected(self):
        y, x = np.mgrid[:200, :240]
        share = np.clip((np.hypot(x - 120, y - 100) - 40) / 25, 0, 1)
        weights = share[..., None]
        blurred = exact.gaussian(weights * PORTRAIT, 6) / exact.gaussian(weights, 6)
        for editable in (False, True):
            with self.subTest(editable=editable):
                layer = new_layer(PORTRAIT, FLOAT)
                select(layer.get_image(), share)
                blur(layer, 6, as_layer=True, editable=editable, within_selection=True)
                canvas = rendered(layer.get_image())[..., :3]
                self.assertClose(canvas, mixed(PORTRAIT, blurred, share), 1e-5)

    def test_each_layer_gets_its_own_in_its_own_place(self):
        bottom = new_layer(PORTRAIT)
        image = bottom.get_image()
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        child = add_layer(image, PORTRAIT[:50, :50], (70, 80), group, "child")
        missed = add_layer(image, PORTRAIT[:20, :20], name="missed")
        child.set_lock_content(True)
        child.set_lock_position(True)
        select_rectangle(bottom)
        blur([bottom, child, missed], 3, as_layer=True)
        self.assertEqual(len(image.get_layers()), 4)
        self.assertEqual(image.get_layers()[3], bottom)
        copy, original = group.get_children()
        self.assertEqual(original, child)
        self.assertClose(values(copy), exact.blur(values(child), 3, srgb=True), 0.85 * LEVEL)

    def test_it_starts_from_what_a_group_or_a_layer_with_effects_shows(self):
        def grouped(layer):
            image = layer.get_image()
            group = Gimp.GroupLayer.new(image, "group")
            image.insert_layer(group, None, 0)
            image.reorder_item(layer, group, 0)
            return group

        for wrap in (grouped, lambda layer: layer):
            for editable in (False, True):
                with self.subTest(grouped=wrap is grouped, editable=editable):
                    layer = new_layer(1 - PORTRAIT)
                    layer.append_filter(Gimp.DrawableFilter.new(layer, "gegl:invert-gamma", "i"))
                    source = wrap(layer)
                    select_rectangle(layer)
                    blur(source, 4, as_layer=True, editable=editable)
                    expected = PORTRAIT.copy()
                    expected[part(FACE)] = exact.blur(PORTRAIT[part(FACE)], 4, srgb=True)
                    self.assertClose(rendered(layer.get_image())[..., :3], expected, LEVEL)

    def test_what_the_originals_mask_hides_stays_hidden(self):
        layer = new_layer(PORTRAIT)
        select_rectangle(layer, (0, 0, 100, 200))
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.SELECTION))
        select_rectangle(layer)
        blur(layer, 4, as_layer=True, surroundings=True)
        canvas = rendered(layer.get_image())
        self.assertClose(canvas[:, 100:, 3], 0, 0)
        shown = part((60, 70, 40, 70))
        self.assertClose(canvas[shown][..., :3], exact.blur(PORTRAIT, 4, srgb=True)[shown], LEVEL)

    def test_without_a_selection_there_is_no_mask(self):
        layer = new_layer(PORTRAIT)
        blur(layer, 4, as_layer=True)
        copy, _ = layer.get_image().get_layers()
        self.assertIsNone(copy.get_mask())
        self.assertEqual(layer.get_image().get_selected_layers(), [copy])
        self.assertClose(values(copy), exact.blur(PORTRAIT, 4, srgb=True), 0.85 * LEVEL)

    def test_what_takes_no_new_layer_is_refused_by_name(self):
        layer = new_layer(PORTRAIT)
        image = layer.get_image()
        mask = layer.create_mask(Gimp.AddMaskType.WHITE)
        layer.add_mask(mask)
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        child = add_layer(image, PORTRAIT, parent=group, name="child")
        group.set_lock_content(True)
        group.set_mode(Gimp.LayerMode.PASS_THROUGH)
        causes = {mask: "mask or channel", child: "locked group", group: "pass-through"}
        for drawable, cause in causes.items():
            status, (message,) = call_on(BLUR, [layer, drawable], as_layer=True)
            self.assertEqual(status, Status.CALLING_ERROR)
            self.assertIn(cause, message)
            self.assertIn("'as-layer'", message)
            self.assertEqual(image.get_layers(), [group, layer])


class Spreading(GimpTest):
    def test_the_poisson_blur_spreads_as_on_a_larger_layer(self):
        square = np.full((20, 20, 4), [1, 0.5, 0, 1])
        for editable in (False, True):
            with self.subTest(editable=editable):
                small = new_layer(square, FLOAT, (200, 200), (90, 90))
                large = new_layer(np.pad(square, ((90, 90), (90, 90), (0, 0))), FLOAT)
                run("poisson", small, scale=1, boundary="zero", expand=True, editable=editable)
                run("poisson", large, scale=1, boundary="zero")
                self.assertGreater(values(large)[100, 85, 3], 0.02)
                self.assertLess(small.get_width(), 200)
                self.assertClose(rendered(small.get_image())[..., 3], values(large)[..., 3], 1e-4)


# GIMP 3.0 has no such layers.
if hasattr(Gimp, "LinkLayer"):

    class LiveLayers(GimpTest):
        def live_layers(self):
            folder = self.enterContext(tempfile.TemporaryDirectory())
            path = Path(folder, "linked.png")
            Image.fromarray(np.rint(255 * PORTRAIT).astype("u1")).save(path)
            for kind in ("link", "vector"):
                image = new_layer(np.ones((200, 240, 3))).get_image()
                if kind == "link":
                    layer = Gimp.LinkLayer.new(image, Gio.File.new_for_path(str(path)))
                else:
                    outline = Gimp.Path.new(image, "outline")
                    outline.bezier_stroke_new_ellipse(120, 100, 50, 40, 0)
                    image.insert_path(outline, None, 0)
                    layer = Gimp.VectorLayer.new(image, outline)
                image.insert_layer(layer, None, 0)
                if kind == "vector":
                    layer.refresh()
                yield layer

        def test_merging_is_refused_with_what_to_do(self):
            for layer in self.live_layers():
                before = read(layer)
                for name in FILTERS:
                    status, (message,) = call_on(f"plug-in-truegauss-{name}", layer)
                    self.assertEqual(status, Status.CALLING_ERROR)
                    self.assertRegex(message, "'editable'.*rasterize")
                self.assertSame(read(layer), before)
                self.assertFalse(layer.is_rasterized())

        def test_an_effect_or_a_new_layer_leaves_them_live(self):
            for way in (dict(editable=True), dict(as_layer=True)):
                for layer in self.live_layers():
                    before, canvas = read(layer), rendered(layer.get_image())
                    blur(layer, 5, **way)
                    self.assertGreater(abs(rendered(layer.get_image()) - canvas).max(), 0.1)
                    self.assertSame(read(layer), before)
                    self.assertFalse(layer.is_rasterized())

        def test_once_rasterized_they_are_blurred(self):
            for layer in self.live_layers():
                layer.rasterize()
                expected = exact.blur(values(layer), 5, srgb=True)
                blur(layer, 5)
                self.assertClose(values(layer)[..., 0], expected[..., 0], LEVEL)
