"""The canvas, exports, duplicates and reopened files agree, however GIMP crops an effect."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    add_layer,
    blur,
    new_layer,
    rendered,
    select,
    values,
)
from support import exact
from support.editing import (
    FACE,
    FILTERS,
    LEVEL,
    PORTRAIT,
    add_gimps_blur,
    every_view,
    exported,
    part,
    reopen,
    run,
    select_rectangle,
)

IS_3_0 = Gimp.version().startswith("3.0.")


class Agreement(GimpTest):
    def assertEveryView(self, image, expected, bound=1.01 * LEVEL):
        for name, view in every_view(image).items():
            with self.subTest(view=name):
                self.assertClose(view[..., :3], expected, bound)
                self.assertClose(view[..., 3], 1, 0)

    def test_a_blur_of_a_selection_is_the_same_in_every_view(self):
        inside = part(FACE)
        alone = exact.blur(PORTRAIT[inside], 8, srgb=True)
        for surroundings in (False, True):
            with self.subTest(surroundings=surroundings):
                layer = new_layer(PORTRAIT)
                select_rectangle(layer)
                blur(layer, 8, editable=True, surroundings=surroundings)
                expected = PORTRAIT.copy()
                whole = exact.blur(PORTRAIT, 8, srgb=True)
                expected[inside] = whole[inside] if surroundings else alone
                self.assertEveryView(layer.get_image(), expected)

    def test_every_filters_effect_is_its_merged_result_in_every_view(self):
        y, x = np.mgrid[:170, :200]
        soft = np.clip((45 - np.hypot(x - 100, y - 105)) / 12, 0, 1)
        # Away from black and white: an export clips a layer before its mask is applied.
        pixels = np.rint(40 + 170 * PORTRAIT) / 255
        ways = [{}, dict(surroundings=True), dict(as_layer=True)]
        for name in FILTERS:
            for way in ways + [ways[1] | ways[2]]:
                with self.subTest(name=name, **way):
                    place = dict(canvas=(200, 170), offsets=(-20, -9))
                    layers = [new_layer(pixels, **place) for _ in range(2)]
                    for layer in layers:
                        # An effect's own mask does not keep soft edges: see LimitsOfGimp.
                        select(layer.get_image(), soft if "as_layer" in way else soft > 0.5)
                    run(name, layers[0], surroundings=way.get("surroundings", False))
                    run(name, layers[1], editable=True, **way)
                    merged = values(layers[0])[9:179, 20:220]
                    self.assertGreater(abs(merged - pixels[9:179, 20:220]).max(), 20 * LEVEL)
                    self.assertEveryView(layers[1].get_image(), merged)

    def test_an_unrelated_selection_does_not_reach_a_copy_of_an_effect(self):
        for rectangle in (None, FACE):
            with self.subTest(made_with=rectangle):
                layer = new_layer(PORTRAIT)
                if rectangle:
                    select_rectangle(layer)
                blur(layer, 8, editable=True)
                expected = rendered(layer.get_image())[..., :3]
                select_rectangle(layer, (5, 5, 80, 70))
                self.assertEveryView(layer.get_image(), expected)

    def test_the_denoiser_carries_the_noise_of_its_selection(self):
        inside = part(FACE)
        strength = np.full(PORTRAIT.shape, 5 * LEVEL)
        strength[inside] = 20 * LEVEL
        noisy = np.clip(PORTRAIT + strength * self.random.standard_normal(PORTRAIT.shape), 0, 1)
        for way in [{}, dict(surroundings=True), dict(surroundings=True, as_layer=True)]:
            for editable in (False, True):
                with self.subTest(editable=editable, **way):
                    layer = new_layer(noisy)
                    select_rectangle(layer)
                    run("adaptive", layer, noise=0, editable=editable, **way)
                    canvas = rendered(layer.get_image())[..., :3]
                    # With the noise of the whole layer, nearly all 20 levels would stay.
                    self.assertLess(np.std((canvas - PORTRAIT)[inside]), 8 * LEVEL)
                    self.assertEveryView(layer.get_image(), canvas)

    def test_cropping_does_not_change_the_noise_that_an_effect_assumes(self):
        strength = np.where(np.arange(240) < 90, 30, 3)[:, None] * LEVEL
        layer = new_layer(0.5 + strength * self.random.standard_normal(PORTRAIT.shape))
        image = layer.get_image()
        run("adaptive", layer, noise=0, editable=True)
        before = rendered(image)
        image.crop(90, 200, 0, 0)
        self.assertClose(rendered(image)[:, :60], before[:, :60], 1.01 * LEVEL)

        # Cleared, it is measured again.
        (effect,) = layer.get_filters()
        effect.get_config().set_property("measured-noise", "")
        effect.update()
        self.assertLess(np.std(rendered(image)[..., :3]), np.std(before[:, :90, :3]) / 3)

    def test_a_crop_through_the_selection_leaves_a_flat_color_flat(self):
        for name in ("blur", "poisson", "adaptive"):
            for way in ({}, dict(surroundings=True), dict(as_layer=True)):
                for channels in (3, 4):
                    with self.subTest(name=name, channels=channels, **way):
                        flat = np.full((200, 240, 4), [200 * LEVEL] * 3 + [1])
                        layer = new_layer(flat[..., :channels])
                        select_rectangle(layer)
                        run(name, layer, editable=True, **way)
                        layer.get_image().crop(120, 110, 0, 0)
                        self.assertEveryView(layer.get_image(), 200 * LEVEL, 1e-9)

    def test_an_effect_with_no_scope_of_its_own_reads_only_real_pixels_too(self):
        layer = new_layer(np.full((200, 240, 3), 200 * LEVEL))
        select_rectangle(layer)
        effect = Gimp.DrawableFilter.new(layer, "truegauss:blur", "by a script")
        effect.get_config().set_property("sigma-x", 8)
        layer.append_filter(effect)
        layer.get_image().crop(120, 110, 0, 0)
        self.assertClose(rendered(layer.get_image()), [200 * LEVEL] * 3 + [1], 1e-9)

    def test_a_second_selection_leaves_the_first_effect_alone(self):
        first, second = (20, 20, 70, 60), (130, 100, 80, 70)
        for editable in (False, True):
            with self.subTest(editable=editable):
                layer = new_layer(PORTRAIT)
                select_rectangle(layer, first)
                blur(layer, 6, editable=True)
                select_rectangle(layer, second)
                blur(layer, 6, editable=editable, surroundings=True)
                expected = PORTRAIT.copy()
                expected[part(first)] = exact.blur(PORTRAIT[part(first)], 6, srgb=True)
                expected[part(second)] = exact.blur(PORTRAIT, 6, srgb=True)[part(second)]
                self.assertEveryView(layer.get_image(), expected)

    def test_an_effect_follows_painting_beside_its_selection(self):
        for sigma in (8, 60):
            with self.subTest(sigma=sigma):
                layer = new_layer(PORTRAIT)
                select_rectangle(layer)
                blur(layer, sigma, editable=True, surroundings=True)
                rendered(layer.get_image())
                select_rectangle(layer, (30, 70, 28, 70))
                layer.edit_fill(Gimp.FillType.WHITE)
                expected = values(layer)
                expected[part(FACE)] = exact.blur(expected, sigma, srgb=True)[part(FACE)]
                self.assertEveryView(layer.get_image(), expected)


class LimitsOfGimp(GimpTest):
    """The manual warns of these. GIMP's own blur has them too."""

    BLURS = {
        "ours": lambda layer: blur(layer, 6, editable=True, boundary="zero", expand=True),
        "GIMP's": lambda layer: add_gimps_blur(layer, 6, abyss_policy="none", clip_extent=False),
    }

    def test_an_effects_own_mask_does_not_follow_a_flip(self):
        corner = (10, 10, 60, 50)
        for name, add_blur in self.BLURS.items():
            with self.subTest(name):
                layer = new_layer(PORTRAIT)
                select_rectangle(layer, corner)
                add_blur(layer)
                layer.get_image().flip(Gimp.OrientationType.HORIZONTAL)
                flipped_back = rendered(layer.get_image())[:, ::-1, :3]
                self.assertClose(flipped_back[part(corner)], PORTRAIT[part(corner)], 1e-9)

    def test_an_effects_own_mask_goes_back_once_a_moved_layer_is_reopened(self):
        for name, add_blur in self.BLURS.items():
            with self.subTest(name):
                layer = new_layer(PORTRAIT)
                select_rectangle(layer)
                add_blur(layer)
                Gimp.Selection.none(layer.get_image())
                layer.set_offsets(20, 15)
                change = rendered(reopen(layer.get_image())) - rendered(layer.get_image())
                self.assertGreater(abs(change).max(), 50 * LEVEL)

    def test_a_bare_effect_with_a_selection_agrees_only_with_surroundings(self):
        def difference(operation, settings):
            layer = new_layer(PORTRAIT)
            select_rectangle(layer)
            effect = Gimp.DrawableFilter.new(layer, operation, "bare")
            for name, value in settings.items():
                effect.get_config().set_property(name, value)
            layer.append_filter(effect)
            return abs(rendered(reopen(layer.get_image())) - rendered(layer.get_image())).max()

        ours = {"sigma-x": 8, "sigma-y": 8}
        self.assertGreater(
            difference("gegl:gaussian-blur", {"std-dev-x": 8, "std-dev-y": 8}), 10 * LEVEL
        )
        self.assertGreater(difference("truegauss:blur", ours), 10 * LEVEL)
        self.assertLess(difference("truegauss:blur", ours | {"surroundings": True}), 1.01 * LEVEL)

    def test_an_effects_own_soft_mask_changes_in_a_reopened_8_bit_file(self):
        for name, add_blur in self.BLURS.items():
            with self.subTest(name):
                layer = new_layer(PORTRAIT)
                select(layer.get_image(), np.full((200, 240), 0.5))
                add_blur(layer)
                change = rendered(reopen(layer.get_image())) - rendered(layer.get_image())
                self.assertGreater(abs(change).max(), 10 * LEVEL)

    def spread_in_a_group(self, add_blur, padded):
        image = new_layer(np.ones((200, 240, 3))).get_image()
        group = Gimp.GroupLayer.new(image, "group")
        image.insert_layer(group, None, 0)
        if padded:
            add_layer(image, np.zeros((200, 240, 4)), parent=group)
        square = np.full((40, 40, 4), [0.5, 0.5, 0.5, 1])
        add_layer(image, square, (40, 40), group)
        moved = add_layer(image, square, (70, 70), group)
        add_blur(group)
        rendered(image)
        moved.set_offsets(110, 110)
        return image

    def test_3_0_cuts_off_the_spread_of_a_group_that_has_changed_its_size(self):
        for name, add_blur in self.BLURS.items():
            with self.subTest(name):
                image = self.spread_in_a_group(add_blur, padded=False)
                export = exported(image)
                self.assertLess(export[130, 152, 0], 0.95)
                self.assertEqual(abs(rendered(image) - export).max() > 20 * LEVEL, IS_3_0)
                self.assertClose(rendered(reopen(image)), export, 1.01 * LEVEL)

    def test_a_transparent_layer_of_the_canvas_size_prevents_that(self):
        image = self.spread_in_a_group(self.BLURS["ours"], padded=True)
        self.assertLess(rendered(image)[130, 152, 0], 0.95)
        self.assertClose(rendered(image), exported(image), 1.01 * LEVEL)
