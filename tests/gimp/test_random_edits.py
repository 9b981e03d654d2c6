"""After random edits, the canvas, an export and the reopened file show the same picture.

The canvas is drawn after each edit, so it is made of what GIMP and our operations have kept and
redrawn. The other two are rendered afresh. TRUEGAUSS_SEEDS chooses the seeds, as in `7` or `1-300`.

What GIMP gets wrong with its own filters too is left out (docs/selections.md): effects with a soft
mask of their own, changes of geometry under an effect with any mask of its own, effects that
spread, and effects that GIMP's tool makes with a selection. Colors stay away from black and white,
since an export clips each layer before it mixes them.
"""

import os
import random

import numpy as np
from automation.scripting import Babl, Gegl, Gimp, GimpTest, Precision, apply, new_layer, values
from support import profiles
from support.editing import PORTRAIT, merge_operation, reopen

FIRST, _, LAST = (os.environ.get("TRUEGAUSS_SEEDS") or "1-30").partition("-")
EDITS_IN_A_SEED = 10

# One step of each type, at white.
STEPS = {"u8": 1 / 255, "u16": 1 / 65535, "u32": 0, "half": 2**-11, "float": 0, "double": 0}
# In light. Two renders cut the picture into different chunks, so their floats differ by some 1e-7,
# which each sharpening in a stack multiplies by up to 10.
FLOAT_ERROR = 2e-5
# Also in light. An export takes the pixels through a profile's curve and back once more than the
# canvas does, by babl, whose two directions disagree by up to 1e-4 for a power, and for a table by
# a quarter of the 1/1023 at which it inverts that.
CURVE_ERRORS = {"linear": 0, "power": 1e-4, "table": 0.25 / 1023}

PRECISIONS = ["U8_NON_LINEAR"] * 4 + [
    f"{kind}_{curve}"
    for kind in ("U16", "U32", "HALF", "FLOAT")
    for curve in ("LINEAR", "NON_LINEAR")
]
CURVES = {"linear": 1, "power": 2.2, "table": np.linspace(0, 1, 1024) ** 2.5}


def settings_for(name, rng):
    """Sizes on both sides of where a filter changes its way of rendering."""

    def size(*limits):
        return round(rng.uniform(*rng.choice(limits)), 2)

    def flag(chance):
        return rng.random() < chance

    sigma = size((0.5, 4), (4, 12), (30, 70))
    own = {
        "blur": dict(
            sigma_x=sigma,
            sigma_y=rng.choice([sigma, sigma, size((0, 20))]),
            method=rng.choice(["auto"] * 4 + ["fir", "deriche", "dct", "box"]),
            keep_alpha=flag(0.2),
            dither=flag(0.2),
        ),
        "derivative": dict(sigma=size((1, 4), (4, 20)), output=rng.choice(["dx", "dy"])),
        "poisson": dict(scale=size((0.5, 4), (4, 20)), dither=flag(0.2)),
        "adaptive": dict(noise=rng.choice([0, 0.03]), max_scale=size((1, 6))),
        "variable": dict(
            sigma=size((2, 25)), shape=rng.choice(["band", "ellipse"]), angle=size((-90, 90))
        ),
        "sharpen": dict(
            sigma=size((0.6, 1.5)),
            method=rng.choice(["restore", "unsharp"]),
            noise=rng.choice([0, 0.03]),
        ),
    }[name]
    edges = ["mirror", "mirror", "clamp"] + ["wrap"] * (name in ("blur", "poisson", "derivative"))
    space = rng.choice(["linear", "perceptual", "stored"])
    return own | dict(boundary=rng.choice(edges), space=space)


def redraw(layer):
    """GIMP does this after a stroke, or a click on an effect's eye, but not for a script. Whatever
    the effects have kept stays valid."""
    layer.update(0, 0, layer.get_width(), layer.get_height())


class Editor:
    """Each method whose name begins with `edit_` makes one edit and describes it, or returns None
    if the edit is not possible now. An edit with several names is chosen more often."""

    FILTERS = ("blur", "blur", "derivative", "poisson", "adaptive", "variable", "sharpen")

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        width, height = rng.choice([(150, 100), (200, 140), (540, 70)])
        channels = rng.choice([1, 2, 3, 3, 4, 4])
        pixels = np.tile(0.3 + 0.4 * PORTRAIT, (1, 3, 2))[:height, :width, :channels]
        pixels += np.random.default_rng(seed).normal(0, 0.02, pixels.shape)
        if channels % 2 == 0:
            pixels[..., -1] = np.clip(np.arange(width) / 20 - 0.5, 0, 1)
        precision = rng.choice(PRECISIONS)
        self.image = new_layer(pixels, getattr(Precision, precision)).get_image()
        self.image.undo_disable()
        self.log = [f"{width}×{height}×{channels}, {precision}"]
        self.has_soft_selection = False
        self.has_masked_effect = False
        self.curve_error = 0

    def edit(self):
        edits = [getattr(self, name) for name in dir(self) if name.startswith("edit_")]
        self.log.append("(the next edit)")
        while not (description := self.rng.choice(edits)()):
            pass
        self.log[-1] = description

    def layer(self):
        index = self.rng.randrange(len(self.image.get_layers()))
        return self.image.get_layers()[index], f"layer {index}"

    def effects(self):
        return [effect for layer in self.image.get_layers() for effect in layer.get_filters()]

    def rectangle(self, least):
        sides = self.image.get_width(), self.image.get_height()
        sizes = [self.rng.randint(min(least, side), side) for side in sides]
        return *(self.rng.randint(0, side - size) for side, size in zip(sides, sizes)), *sizes

    def has_selection(self):
        return not Gimp.Selection.is_empty(self.image)

    def run_filter(self, drawable, place, **way):
        name = self.rng.choice(self.FILTERS)
        arguments = settings_for(name, self.rng) | way
        if self.has_selection():
            reads = ["", "surroundings"]
            if name == "blur" and (way.get("as_layer") or not way.get("editable")):
                reads.append("within_selection")
            arguments |= {read: True for read in [self.rng.choice(reads)] if read}
        self.log[-1] = f"{name} on {place}: {arguments}"
        apply(f"plug-in-truegauss-{name}", drawable, **arguments)
        return self.log[-1]

    def edit_merge(self):
        layer, place = self.layer()
        if layer.get_mask() and self.rng.random() < 0.3:
            return self.run_filter(layer.get_mask(), f"the mask of {place}")
        return self.run_filter(layer, place)

    def edit_merge_as_gimps_tool(self):
        (layer, place), name = self.layer(), self.rng.choice(self.FILTERS)
        settings = settings_for(name, self.rng)
        merge_operation(layer, name, **settings)
        return f"the operation of {name} on {place}: {settings}"

    def edit_add_effect(self):
        layer, place = self.layer()
        # GIMP: an effect's own soft mask changes when the file is reopened.
        if len(layer.get_filters()) > 2 or (self.has_soft_selection and self.has_selection()):
            return None
        self.has_masked_effect |= self.has_selection()
        return self.run_filter(layer, place, editable=True)

    edit_add_another_effect = edit_add_a_third_effect = edit_add_effect

    def edit_new_layer(self):
        if len(self.image.get_layers()) > 2:
            return None
        return self.run_filter(*self.layer(), as_layer=True, editable=self.rng.random() < 0.7)

    def effect(self):
        effects = self.effects()
        index = self.rng.randrange(len(effects)) if effects else None
        return (effects[index] if effects else None), f"effect {index}"

    def edit_settings(self):
        effect, place = self.effect()
        if not effect:
            return None
        name = effect.get_operation_name().split(":")[1].replace("focus", "variable")
        chosen = dict(self.rng.sample(sorted(settings_for(name, self.rng).items()), 2))
        for key, value in chosen.items():
            effect.get_config().set_property(key.replace("_", "-"), value)
        effect.update()
        return f"set {place} to {chosen}"

    def edit_visibility(self):
        effect, place = self.effect()
        if not effect:
            return None
        effect.set_visible(not effect.get_visible())
        for layer in self.image.get_layers():
            if effect in layer.get_filters():
                redraw(layer)
        return f"{'show' if effect.get_visible() else 'hide'} {place}"

    def edit_selection(self):
        if self.has_selection() and self.rng.random() < 0.5:
            Gimp.Selection.none(self.image)
            return "select none"
        shape, rectangle = self.rng.choice(["rectangle", "ellipse"]), self.rectangle(20)
        getattr(self.image, f"select_{shape}")(Gimp.ChannelOps.REPLACE, *rectangle)
        feather = self.rng.choice([0, 0, 9])
        self.has_soft_selection = feather > 0
        if feather:
            Gimp.Selection.feather(self.image, feather)
        else:
            Gimp.Selection.sharpen(self.image)
        return f"select the {shape} {rectangle}, feathered by {feather}"

    edit_selection_again = edit_selection

    def edit_selection_as_a_channel(self):
        if not self.has_selection():
            return None
        channel = Gimp.Selection.save(self.image)
        Gimp.Selection.none(self.image)
        merge_operation(channel, "blur", sigma_x=3, sigma_y=3)
        self.image.select_item(Gimp.ChannelOps.REPLACE, channel)
        self.image.set_selected_layers(self.image.get_layers()[:1])
        self.has_soft_selection = True
        return "save the selection, blur that channel, and select it"

    def edit_paint(self):
        (layer, place), (x, y, _, _) = self.layer(), self.rectangle(1)
        gray = self.rng.choice([0.2, 0.6])
        Gimp.context_set_foreground(Gegl.Color.new(f"rgb({gray}, {gray}, 0.4)"))
        assert Gimp.pencil(layer, [x, y, x + 12, y + 5])
        redraw(layer)
        return f"paint {gray} on {place} at {x}, {y}"

    edit_paint_again = edit_paint

    def edit_geometry(self):
        # GIMP: an effect's own mask stays in its old place.
        if self.has_masked_effect:
            return None
        kind = self.rng.choice(["crop", "crop", "flip", "move"])
        if kind == "crop":
            x, y, width, height = self.rectangle(50)
            self.image.crop(width, height, x, y)
            return f"crop to {x, y, width, height}"
        if kind == "flip":
            self.image.flip(Gimp.OrientationType.HORIZONTAL)
            return "flip"
        (layer, place), offsets = self.layer(), [self.rng.randint(-20, 20) for _ in "xy"]
        layer.set_offsets(*offsets)
        return f"move {place} to {offsets}"

    def edit_precision(self):
        precision = self.rng.choice(PRECISIONS)
        if self.image.get_precision() == getattr(Precision, precision):
            return None
        self.image.convert_precision(getattr(Precision, precision))
        return f"convert to {precision}"

    def is_gray(self):
        return self.image.get_base_type() == Gimp.ImageBaseType.GRAY

    def edit_profile(self):
        curve = self.rng.choice(list(CURVES))
        icc = profiles.gray(CURVES[curve]) if self.is_gray() else profiles.wide_gamut(CURVES[curve])
        self.image.set_color_profile(Gimp.ColorProfile.new_from_icc_profile(icc))
        self.curve_error = CURVE_ERRORS[curve]
        return f"assign a {curve} profile"

    def edit_mode(self):
        if self.rng.random() < 0.5:
            return None
        self.image.convert_rgb() if self.is_gray() else self.image.convert_grayscale()
        return f"convert to {'gray' if self.is_gray() else 'RGB'}"


def canvas_of(image):
    """The layer is not inserted, since that would have GIMP draw everything again."""
    layer = Gimp.Layer.new_from_visible(image, image, "canvas")
    result = values(layer)
    layer.delete()
    return result


def export_of(image):
    """What GIMP hands to the exporter of a format that has no layers."""
    can = Gimp.ExportCapabilities
    options = Gimp.ExportOptions(
        capabilities=can.CAN_HANDLE_RGB | can.CAN_HANDLE_GRAY | can.CAN_HANDLE_ALPHA
    )
    return options.get_image(image)[1]


class RandomEdits(GimpTest):
    def setUp(self):
        """The tests' GIMP loads no brushes."""
        brush = Gimp.Brush.new("round")
        self.addCleanup(brush.delete)
        Gimp.context_set_brush(brush)
        Gimp.context_set_brush_size(9)

    def test_the_pencil_paints(self):
        editor = Editor(0)
        before = canvas_of(editor.image)
        editor.edit_paint()
        self.assertGreater(abs(canvas_of(editor.image) - before).max(), 0.05)

    def check_views(self, editor, names):
        image = editor.image
        canvas = canvas_of(image)
        encoding = Babl.format_get_encoding(image.get_layers()[0].get_format())
        step = STEPS[encoding.split()[-1]]
        exponent = 2.2 if "'" in encoding else 1
        for name in names:
            copy = reopen(image) if name == "reopened" else export_of(image)
            both = np.stack([canvas, canvas_of(copy)])
            if copy != image:
                copy.delete()
            self.assertTrue(np.isfinite(both).all(), name)
            colors, alpha = both[..., :-1], both[..., -1:]
            light = np.sign(colors) * abs(colors) ** exponent * alpha
            beyond_step = abs(colors[0] - colors[1]) * alpha.min(0) > 1.001 * step
            error = np.where(beyond_step, abs(light[0] - light[1]), 0)
            bound = FLOAT_ERROR + (editor.curve_error if name == "export" else 0)
            self.assertLessEqual(error.max(), bound, name)
            self.assertLessEqual(abs(alpha[0] - alpha[1]).max(), 1.001 * step + FLOAT_ERROR, name)

    def check_seed(self, seed):
        editor = Editor(seed)
        try:
            for count in range(1, EDITS_IN_A_SEED + 1):
                editor.edit()
                self.check_views(editor, ["reopened"] + ["export"] * (count % 5 == 0))
        except Exception as error:
            self.fail("\n".join([f"{error}, with TRUEGAUSS_SEEDS={seed}, after:", *editor.log]))


for number in range(int(FIRST), int(LAST or FIRST) + 1):
    setattr(RandomEdits, f"test_seed_{number:03}", lambda self, seed=number: self.check_seed(seed))
