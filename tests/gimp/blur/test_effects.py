"""The blur as an editable effect, also as the first release saved it."""

import tempfile
from pathlib import Path

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Precision,
    add_layer,
    blur,
    load,
    new_layer,
    read,
    rendered,
    save,
    select,
    values,
)
from support import exact
from support.stored import FIRST_RELEASE

FLOAT = Precision.FLOAT_LINEAR


def settings_of(effect):
    config = effect.get_config()
    return {spec.name: config.get_property(spec.name) for spec in config.list_properties()}


class Effects(GimpTest):
    def setUp(self):
        super().setUp()
        self.pixels = self.random.uniform(0.1, 1, (150, 200, 4))
        self.layer = new_layer(self.pixels, FLOAT)
        self.image = self.layer.get_image()

    def test_an_effect_shows_the_blur_and_leaves_the_pixels(self):
        before = read(self.layer)
        blur(self.layer, 4, editable=True)
        (effect,) = self.layer.get_filters()
        self.assertEqual(effect.get_operation_name(), "truegauss:blur")
        self.assertSame(read(self.layer), before)
        self.assertClose(rendered(self.image), exact.blur(self.pixels, 4), 2e-4)

    def test_it_follows_its_settings_the_pixels_and_the_size(self):
        for sigma, boundary in ((3, "mirror"), (3, "wrap"), (45, "mirror")):
            with self.subTest(sigma=sigma, boundary=boundary):
                layer = new_layer(self.pixels, FLOAT)
                image = layer.get_image()

                def check():
                    self.assertClose(
                        rendered(image), exact.blur(values(layer), sigma, None, boundary), 2e-4
                    )

                blur(layer, 1, editable=True, boundary=boundary)
                rendered(image)
                (effect,) = layer.get_filters()
                effect.get_config().set_property("sigma-x", sigma)
                effect.get_config().set_property("sigma-y", sigma)
                effect.update()
                check()

                image.select_rectangle(Gimp.ChannelOps.REPLACE, 0, 60, 9, 9)
                layer.edit_fill(Gimp.FillType.WHITE)
                Gimp.Selection.none(image)
                check()

                image.crop(120, 100, 10, 20)
                check()

                image.scale(170, 190)
                check()

                layer.resize(100, 90, 0, 0)
                image.resize_to_layers()
                check()

    def test_it_keeps_the_selection_that_it_was_made_with(self):
        self.image.select_rectangle(Gimp.ChannelOps.REPLACE, 20, 30, 60, 50)
        blur(self.layer, 4, editable=True)
        select(self.image, np.eye(150, 200))
        expected = self.pixels.copy()
        expected[30:80, 20:80] = exact.blur(self.pixels[30:80, 20:80], 4)
        self.assertClose(rendered(self.image), expected, 2e-4)

    def test_a_group_takes_one(self):
        group = Gimp.GroupLayer.new(self.image, "group")
        self.image.insert_layer(group, None, 0)
        add_layer(self.image, self.pixels, parent=group)
        self.image.remove_layer(self.layer)
        blur(group, 3, editable=True)
        self.assertClose(rendered(self.image), exact.blur(self.pixels, 3), 2e-4)

    def test_among_other_effects_pixels_come_first_and_a_new_effect_last(self):
        opaque = self.pixels[..., :3]
        for editable in (False, True):
            with self.subTest(editable=editable):
                layer = new_layer(opaque, FLOAT)
                layer.append_filter(Gimp.DrawableFilter.new(layer, "gegl:invert-gamma", "invert"))
                blur(layer, 3, editable=editable)
                self.assertEqual(len(layer.get_filters()), 1 + editable)

                def invert(linear):
                    return exact.to_linear(1 - exact.to_srgb(linear))

                expected = (
                    exact.blur(invert(opaque), 3) if editable else invert(exact.blur(opaque, 3))
                )
                self.assertClose(rendered(layer.get_image())[..., :3], expected, 5e-4)

    def test_it_survives_saving_with_its_settings_and_pixels(self):
        extremes = [
            dict(sigma_x=1500, sigma_y=0, method="diffusion", gamma=0.5, tolerance=0.1),
            dict(sigma_x=2.5, method="sii", k=5, published=True, tolerance=1e-6, keep_alpha=True),
            dict(sigma_y=7, boundary="zero", expand=True, space="perceptual", gamma=0),
        ]
        for arguments in extremes:
            with self.subTest(**arguments), tempfile.TemporaryDirectory() as folder:
                layer = new_layer(self.pixels, FLOAT, canvas=(220, 220), offsets=(10, 30))
                blur(layer, editable=True, **arguments)
                save(layer.get_image(), Path(folder, "saved.xcf"))
                reopened = load(Path(folder, "saved.xcf"))

                (effect,) = reopened.get_layers()[0].get_filters()
                settings = settings_of(effect)
                for name, value in arguments.items():
                    actual = settings[name.replace("_", "-")]
                    if isinstance(value, float):
                        actual, value = np.float32(actual), np.float32(value)
                    self.assertEqual(actual, value, name)
                self.assertClose(rendered(reopened), rendered(layer.get_image()), 1e-6)


class Stored(GimpTest):
    def test_the_stored_blur_opens_whole(self):
        image = load(FIRST_RELEASE / "blur.xcf")
        (layer,) = image.get_layers()
        (effect,) = layer.get_filters()
        stored = {
            "sigma-x": 2.5, "sigma-y": 4.0, "method": "sampled", "k": 7, "gamma": 0.25,
            "boundary": "wrap", "space": "perceptual", "tolerance": 2**-7, "published": True,
            "keep-alpha": True, "expand": True,
        }  # fmt: skip
        self.assertEqual({name: settings_of(effect)[name] for name in stored}, stored)
        expected = exact.blur(values(layer), 2.5, 4, "wrap")
        expected[..., 3] = values(layer)[..., 3]
        self.assertClose(rendered(image), expected, 0.6 / 255)
