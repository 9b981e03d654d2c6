"""Depth Blur: its shapes, its map, occlusion, and what it refuses."""

import numpy as np
from automation.scripting import (
    Gegl,
    Gimp,
    GimpTest,
    Precision,
    Status,
    add_layer,
    apply,
    blur,
    call_on,
    new_layer,
    read,
    rendered,
    select,
    values,
    write,
)
from support import exact
from support.editing import FACE, LEVEL, PORTRAIT, every_view, part, select_rectangle

VARIABLE = "plug-in-truegauss-variable"
SMALL = PORTRAIT[40:140, 50:180]
STEPS = np.kron(np.indices((4, 5)).sum(axis=0) % 2, np.ones((25, 26)))[..., None].repeat(3, 2)
ROWS, COLUMNS = np.mgrid[:100, :130]
RAMP = COLUMNS // 3 * 5 / 255


def channel_of(image, depths):
    layers = image.get_selected_layers()
    size = image.get_width(), image.get_height()
    channel = Gimp.Channel.new(image, "depth", *size, 50, Gegl.Color.new("black"))
    image.insert_channel(channel, None, 0)
    channel.set_visible(False)
    write(channel, depths[..., None])
    image.set_selected_layers(layers)
    return channel


def by_map(layer, depth_map, **arguments):
    apply(VARIABLE, layer, **(dict(shape="map", map=depth_map, occlusion=False) | arguments))


def mapped(pixels, depths, precision=Precision.U8_NON_LINEAR, **arguments):
    layer = new_layer(pixels, precision)
    by_map(layer, channel_of(layer.get_image(), depths), **arguments)
    return values(layer)


def beyond(width, height, x=0.5, y=0.5, angle=0, size=0.2, aspect=np.inf, transition=0.3):
    """The manual's share of the largest σ, for a band or an ellipse."""
    down, right = np.mgrid[:height, :width] + 0.5
    turned = (right - x * width + 1j * (y * height - down)) * np.exp(-1j * np.radians(angle))
    distance = np.hypot(turned.real / aspect, turned.imag) / min(width, height)
    return np.clip((distance - size / 2) / transition, 0, 1)


class Exactness(GimpTest):
    def test_each_pixel_is_within_a_level_of_its_own_gaussian(self):
        maps = {
            "ramp": RAMP,
            "edges": (COLUMNS + ROWS // 2) // 17 % 4 / 3,
            "noise": self.random.integers(0, 16, (100, 130)) / 15,
        }
        for name, depths in maps.items():
            for pixels, sigma in ((SMALL, 4), (STEPS, 18)):
                with self.subTest(map=name, sigma=sigma):
                    expected = exact.variable_blur(pixels, sigma * depths, srgb=True)
                    self.assertClose(mapped(pixels, depths, sigma=sigma), expected, 0.65 * LEVEL)

    def test_higher_precisions_show_no_contour(self):
        bounds = {"U16_NON_LINEAR": 1 / 65535, "FLOAT_LINEAR": 2e-6, "DOUBLE_LINEAR": 2e-6}
        depths = COLUMNS // 4 / 32
        for name, bound in bounds.items():
            with self.subTest(name):
                layer = new_layer(STEPS, getattr(Precision, name))
                channel = channel_of(layer.get_image(), depths)
                by_map(layer, channel, sigma=12)
                sigmas = 12 * values(channel)[..., 0]
                expected = exact.variable_blur(STEPS, sigmas, srgb="NON" in name)
                self.assertClose(values(layer), expected, bound)

    def test_a_constant_map_gives_true_gaussian_blur(self):
        translucent = np.dstack([SMALL, self.random.random((100, 130))])
        for boundary in exact.MODES:
            for sigma in (0.4, 7, 90):
                with self.subTest(boundary=boundary, sigma=sigma):
                    settings = dict(boundary=boundary, space="perceptual")
                    layer = new_layer(translucent, Precision.FLOAT_NON_LINEAR)
                    blur(layer, sigma, **settings)
                    result = mapped(
                        translucent,
                        np.ones((100, 130)),
                        Precision.FLOAT_NON_LINEAR,
                        sigma=sigma,
                        occlusion=True,
                        **settings,
                    )
                    self.assertClose(result, values(layer), 1e-5)

    def test_where_sigma_is_0_the_bits_stay(self):
        pixels = np.dstack([self.random.random((100, 130, 3)), COLUMNS % 3 / 2])
        is_sharp = (ROWS // 9 + COLUMNS // 50) % 2 == 0
        for kind in ("U8", "U16", "U32", "HALF", "FLOAT", "DOUBLE"):
            for curve in ("LINEAR", "NON_LINEAR"):
                with self.subTest(kind=kind, curve=curve):
                    layer = new_layer(pixels, getattr(Precision, f"{kind}_{curve}"))
                    before = read(layer)
                    channel = channel_of(layer.get_image(), 1.0 * ~is_sharp)
                    by_map(layer, channel, occlusion=True, dither=True)
                    self.assertSame(read(layer)[is_sharp], before[is_sharp])
                    self.assertGreater((read(layer) != before)[~is_sharp].mean(), 0.9)

    def test_the_focus_is_sharp_and_the_furthest_depth_has_sigma(self):
        for focus in (60 / 255, 200 / 255):
            sigmas = 6 * np.abs(RAMP - focus) / max(focus, 1 - focus)
            expected = exact.variable_blur(SMALL, sigmas * (sigmas > 1e-9), srgb=True)
            self.assertClose(mapped(SMALL, RAMP, sigma=6, focus=focus), expected, 0.65 * LEVEL)

    def test_dither_keeps_the_local_mean(self):
        step = np.where(COLUMNS < 65, 100, 103)[..., None] / 255
        depths = np.where(ROWS < 50, 1, 0.8)
        error = mapped(step, depths, sigma=30, dither=True)
        error -= exact.variable_blur(step, 30 * depths, srgb=True)
        self.assertClose(error[:96, :128].reshape(6, 16, 8, 16).mean(axis=(1, 3)), 0, 0.1 * LEVEL)

    def test_missing_pixels_are_filled_where_they_are_blurred(self):
        flat = np.full((100, 130, 1), 0.5)
        flat[30:60, 70:100] = np.nan
        self.assertClose(mapped(flat, RAMP, Precision.FLOAT_LINEAR, occlusion=True), 0.5, 1e-6)


class Occlusion(GimpTest):
    def test_a_sharp_red_disc_and_its_blue_ground_stay_as_they_are(self):
        is_ground = np.hypot(COLUMNS - 60, ROWS - 50) > 30
        pixels = np.where(is_ground[..., None], [0, 0, 1], [1, 0, 0])
        for sigma in (3, 25):
            self.assertSame(mapped(pixels, 1.0 * is_ground, sigma=sigma, occlusion=True), pixels)
        self.assertGreater(mapped(pixels, 1.0 * is_ground, sigma=25)[is_ground, 0].max(), 0.5)

    def test_hair_blends_and_leaves_no_rim(self):
        """Strands of red, from solid to faint, stand out of a red head."""
        strands = np.maximum(np.cos(COLUMNS * 0.9), 0) * np.clip((60 - ROWS) / 12, 0, 1)
        cover = np.maximum(strands, np.clip((45 - ROWS) / 4, 0, 1))
        light = np.dstack([cover, 0 * cover, 1 - cover])
        result = mapped(light, 1 - cover, Precision.FLOAT_LINEAR, sigma=15, occlusion=True)
        self.assertClose(result[..., 0] + result[..., 2], 1, 1e-5)
        self.assertClose(result[62:, :, 0], 0, 0.003)
        self.assertGreater(result[48][cover[48] > 0.8, 0].min(), 0.3)

    def test_a_band_has_no_seam(self):
        tall = np.tile(PORTRAIT[:, :120], (3, 5, 1))
        on, off = (new_layer(tall) for _ in "ab")
        apply(VARIABLE, on)
        apply(VARIABLE, off, occlusion=False)
        is_blurred = beyond(600, 600) > 0.15
        self.assertClose(values(on)[is_blurred], values(off)[is_blurred], 1.01 * LEVEL)


class Shapes(GimpTest):
    SHAPES = [
        dict(),
        dict(x=0.3, y=0.7, angle=30, size=0.1, transition=0.5),
        dict(x=0.6, angle=-70, size=0.4, aspect=2, transition=0.2),
    ]

    @staticmethod
    def arguments(shape):
        return shape | dict(shape="ellipse" if "aspect" in shape else "band", sigma=5)

    def test_they_blur_as_their_formulas_would_as_maps(self):
        for shape in self.SHAPES:
            for occlusion in (False, True):
                with self.subTest(**shape, occlusion=occlusion):
                    layer = new_layer(SMALL, Precision.FLOAT_LINEAR, (300, 300), (-20, 40))
                    apply(VARIABLE, layer, occlusion=occlusion, **self.arguments(shape))
                    depths = beyond(130, 100, **shape)
                    expected = mapped(
                        SMALL, depths, Precision.FLOAT_LINEAR, sigma=5, occlusion=occlusion
                    )
                    self.assertClose(values(layer), expected, 1e-4)

    def test_an_effect_is_the_merge_in_every_view_and_survives_scaling(self):
        arguments = self.arguments(self.SHAPES[2])
        merged, layer = new_layer(PORTRAIT), new_layer(PORTRAIT)
        apply(VARIABLE, merged, **arguments)
        apply(VARIABLE, layer, editable=True, **arguments)
        (effect,) = layer.get_filters()
        self.assertEqual(effect.get_operation_name(), "truegauss:focus")
        for name, view in every_view(layer.get_image()).items():
            with self.subTest(name):
                self.assertClose(view[..., :3], values(merged), 1.01 * LEVEL)

        layer.get_image().scale(360, 300)
        scaled = new_layer(values(layer))
        apply(VARIABLE, scaled, **arguments)
        self.assertClose(rendered(layer.get_image())[..., :3], values(scaled), 1.01 * LEVEL)

    def test_an_effect_that_has_spread_the_layer_does_not_move_the_shape(self):
        opaque = np.dstack([SMALL, np.ones((100, 130))])
        layer = new_layer(opaque, canvas=(330, 300), offsets=(100, 100))
        blur(layer, 0, sigma_y=10, boundary="zero", expand=True, editable=True)
        before = rendered(layer.get_image())
        apply(VARIABLE, layer, y=0.2, transition=0, editable=True)
        is_kept = abs(rendered(layer.get_image()) - before)[100:200, 100:230].max(axis=(1, 2)) == 0
        self.assertSame(np.flatnonzero(is_kept), range(10, 30))

    def test_a_pass_through_group_has_its_band(self):
        layer = new_layer(SMALL)
        image = layer.get_image()
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        add_layer(image, SMALL, parent=group)
        group.set_mode(Gimp.LayerMode.PASS_THROUGH)
        apply(VARIABLE, group, y=0.2, transition=0, editable=True)
        is_kept = abs(rendered(image)[..., :3] - SMALL).max(axis=(1, 2)) == 0
        self.assertSame(np.flatnonzero(is_kept), range(10, 30))

    def test_a_steep_band_is_no_cross_fade(self):
        layer = new_layer(self.random.integers(0, 2, (100, 130, 1)), Precision.FLOAT_LINEAR)
        apply(VARIABLE, layer, sigma=30)
        self.assertClose(np.diff(values(layer)[66], axis=0), 0, 0.03)

    def test_a_selection_does_not_move_the_shape(self):
        for way in (dict(), dict(editable=True), dict(as_layer=True)):
            with self.subTest(**way):
                layer = new_layer(PORTRAIT)
                select_rectangle(layer)
                apply(VARIABLE, layer, sigma=4, y=0.2, occlusion=False, **way)
                expected = PORTRAIT.copy()
                sigmas = 4 * beyond(240, 200, y=0.2)[part(FACE)]
                expected[part(FACE)] = exact.variable_blur(PORTRAIT[part(FACE)], sigmas, srgb=True)
                self.assertClose(rendered(layer.get_image())[..., :3], expected, LEVEL)

    def test_chunks_of_a_large_layer_leave_no_seam(self):
        """A band down the layer gives each column one σ, so a repeating picture repeats."""
        pixels = np.tile(PORTRAIT, (8, 6, 1))
        for sigma in (12, 45):
            layer = new_layer(pixels, Precision.FLOAT_LINEAR)
            apply(VARIABLE, layer, sigma=sigma, angle=90)
            self.assertClose(values(layer)[400:1000], values(layer)[600:1200], 3e-6)


class Maps(GimpTest):
    def expected(self, depths):
        return exact.variable_blur(SMALL, 5 * depths, srgb=True)

    def test_a_mask_a_colored_layer_and_a_translucent_one(self):
        layer = new_layer(SMALL)
        mask = layer.create_mask(Gimp.AddMaskType.WHITE)
        layer.add_mask(mask)
        write(mask, RAMP[..., None])
        by_map(layer, mask, sigma=5)
        self.assertClose(values(layer), self.expected(RAMP), 0.65 * LEVEL)

        white = np.ones((100, 130, 3))
        for pixels in (RAMP[..., None] * white, np.dstack([white, RAMP])):
            layer = new_layer(SMALL)
            by_map(layer, add_layer(layer.get_image(), pixels), sigma=5)
            self.assertClose(values(layer), self.expected(RAMP), 0.65 * LEVEL)

    def test_it_is_placed_as_on_the_canvas_with_its_edge_repeated(self):
        small = self.random.integers(0, 6, (4, 5)).repeat(10, 0).repeat(10, 1) / 5
        for x, y in ((35, 45), (-30, -5), (900, 20)):
            rows, columns = (ROWS + 25 - y).clip(0, 39), (COLUMNS - 10 - x).clip(0, 49)
            whole = self.expected(small[rows, columns])
            for way in ("whole", "selected", "as_layer"):
                with self.subTest(x=x, y=y, way=way):
                    layer = new_layer(SMALL, canvas=(150, 150), offsets=(-10, 25))
                    image = layer.get_image()
                    depth_map = add_layer(image, small[..., None].repeat(3, 2), (x, y))
                    area = (0, 0, 130, 100) if way == "whole" else (30, 15, 70, 60)
                    if way != "whole":
                        select_rectangle(layer, (20, 40, 70, 60))
                    by_map(layer, depth_map, sigma=5, surroundings=True, as_layer=way == "as_layer")
                    result = values(image.get_layers()[1])
                    self.assertClose(result[part(area)], whole[part(area)], 0.65 * LEVEL)

    def test_a_new_layer_of_the_selections_rectangle_has_that_part_of_the_map(self):
        layer = new_layer(SMALL)
        area = (30, 15, 70, 60)
        channel = channel_of(layer.get_image(), RAMP)
        select_rectangle(layer, area)
        by_map(layer, channel, sigma=5, as_layer=True)
        expected = exact.variable_blur(SMALL[part(area)], 5 * RAMP[part(area)], srgb=True)
        self.assertClose(values(layer.get_image().get_layers()[0]), expected, 0.65 * LEVEL)

    def test_a_map_counts_with_its_effects_and_before_it_is_blurred(self):
        layer = new_layer(SMALL)
        depth_map = add_layer(layer.get_image(), 1 - RAMP[..., None].repeat(3, 2))
        depth_map.append_filter(Gimp.DrawableFilter.new(depth_map, "gegl:invert-gamma", "invert"))
        by_map(layer, depth_map, sigma=5)
        self.assertClose(values(layer), self.expected(RAMP), 0.65 * LEVEL)

        layer, depths = new_layer(SMALL), STEPS[..., 0]
        depth_map = add_layer(layer.get_image(), STEPS)
        by_map([depth_map, layer], depth_map, sigma=5)
        self.assertClose(values(layer), self.expected(depths), 0.65 * LEVEL)

    def test_a_hidden_group_counts_with_its_mask_in_its_place(self):
        layer = new_layer(SMALL)
        image = layer.get_image()
        group = Gimp.GroupLayer.new(image, "depths")
        image.insert_layer(group, None, 0)
        add_layer(image, np.ones((100, 90, 3)), (40, 0), group)
        mask = group.create_mask(Gimp.AddMaskType.WHITE)
        group.add_mask(mask)
        write(mask, RAMP[:, :90, None])
        group.set_visible(False)
        by_map(layer, group, sigma=5)
        depths = RAMP[:, (COLUMNS[0] - 40).clip(0)]
        self.assertClose(values(layer), self.expected(depths), 0.65 * LEVEL)

    def test_a_map_from_another_image_that_fits(self):
        for canvas, offsets in (((130, 100), (0, 0)), ((400, 300), (70, 80))):
            layer = new_layer(SMALL, canvas=canvas, offsets=offsets)
            by_map(layer, new_layer(RAMP[..., None], Precision.U16_NON_LINEAR), sigma=5)
            self.assertClose(values(layer), self.expected(RAMP), 0.65 * LEVEL)

    def test_the_layer_or_the_selection_may_be_the_map(self):
        gray = np.round(SMALL[..., :1] * 15) / 15
        layer = new_layer(gray)
        by_map(layer, layer, sigma=5)
        expected = exact.variable_blur(gray, 5 * gray[..., 0], srgb=True)
        self.assertClose(values(layer), expected, 0.65 * LEVEL)

        layer = new_layer(SMALL)
        select(layer.get_image(), COLUMNS > 40)
        by_map(layer, layer.get_image().get_selection(), sigma=5, surroundings=True)
        self.assertClose(values(layer), self.expected(1.0 * (COLUMNS > 40)), 0.65 * LEVEL)

    def test_the_operation_takes_it_on_its_aux_pad(self):
        graph = Gegl.Node()
        node = graph.create_child("truegauss:variable")
        node.set_property("sigma", 5.0)
        node.set_property("occlusion", False)
        area = Gegl.Rectangle.new(0, 0, 130, 100)

        def result():
            target = Gegl.Buffer.new("R'G'B' float", 0, 0, 130, 100)
            node.blit_buffer(target, area, 0, Gegl.AbyssPolicy.NONE)
            samples = target.get(area, 1, "R'G'B' float", Gegl.AbyssPolicy.NONE)
            return np.frombuffer(samples, "f4").reshape(SMALL.shape)

        for pad, encoding, pixels, expected in [
            ("input", "R'G'B' float", SMALL, SMALL),
            ("aux", "Y float", RAMP, self.expected(RAMP)),
        ]:
            buffer = Gegl.Buffer.new(encoding, 0, 0, 130, 100)
            buffer.set(area, encoding, pixels.astype("f4").tobytes())
            source = graph.create_child("gegl:buffer-source")
            source.set_property("buffer", buffer)
            source.connect_to("output", node, pad)
            self.assertClose(result(), expected, 1e-4)


class Refusals(GimpTest):
    def refused(self, layer, *words, **arguments):
        layer.get_image().clean_all()
        status, (message,) = call_on(VARIABLE, layer, **(dict(shape="map") | arguments))
        self.assertEqual(status, Status.CALLING_ERROR)
        for word in words:
            self.assertIn(word, message)
        self.assertSame(values(layer), SMALL)
        self.assertFalse(layer.get_image().is_dirty() or layer.get_filters())

    def test_a_map_that_is_missing_deleted_or_does_not_fit(self):
        layer = new_layer(SMALL)
        image = layer.get_image()
        self.refused(layer, "'map'", "missing")
        self.refused(layer, "'map'", "240 × 200", "130 × 100", map=new_layer(PORTRAIT))
        removed = add_layer(image, SMALL)
        self.refused(layer, "'editable'", "band", map=removed, editable=True)
        image.remove_layer(removed)
        self.refused(layer, "'map'", "deleted", map=removed)

    def test_values_out_of_range(self):
        layer = new_layer(SMALL)
        self.refused(layer, "'shape'", "band, ellipse, map", shape="ring")
        self.refused(layer, "'focus'", "0 to 1", focus=2)
