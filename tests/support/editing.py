"""What tests of several filters share: a photograph, calls, and the ways to look at a result."""

import tempfile
from pathlib import Path

import numpy as np
from automation.scripting import (
    Gimp,
    Gio,
    Precision,
    Status,
    apply,
    call,
    load,
    new_layer,
    rendered,
    save,
    values,
)
from PIL import Image
from skimage import data

PORTRAIT = data.astronaut()[:200, 120:360] / 255
FACE = (60, 70, 80, 70)
LEVEL = 1 / 255

# Each filter, with settings whose result depends on pixels some way off.
FILTERS = {
    "blur": dict(sigma_x=8, sigma_y=8),
    "derivative": dict(sigma=4, output="dx"),
    "poisson": dict(scale=5),
    "adaptive": dict(noise=0.1),
    "variable": dict(sigma=6, angle=20, y=0.3),
    "sharpen": dict(sigma=2, noise=0.05),
}


def run(name, layers, **arguments):
    apply(f"plug-in-truegauss-{name}", layers, **(FILTERS[name] | arguments))


def merge_operation(drawable, name, **properties):
    """As GIMP's on-canvas tool does, with no procedure to set the operation up."""
    operation = "truegauss:focus" if name == "variable" else f"truegauss:{name}"
    effect = Gimp.DrawableFilter.new(drawable, operation, name)
    for key, value in properties.items():
        effect.get_config().set_property(key.replace("_", "-"), value)
    drawable.merge_filter(effect)
    return values(drawable)


def filtered(procedure, pixels, precision=Precision.U8_NON_LINEAR, **arguments):
    layer = new_layer(pixels, precision)
    apply(procedure, layer, **arguments)
    return values(layer)


def part(rectangle):
    x, y, width, height = rectangle
    return np.s_[y : y + height, x : x + width]


def select_rectangle(layer, rectangle=FACE):
    layer.get_image().select_rectangle(Gimp.ChannelOps.REPLACE, *rectangle)


def add_gimps_blur(layer, sigma, **settings):
    effect = Gimp.DrawableFilter.new(layer, "gegl:gaussian-blur", "GIMP's")
    for name, value in ({"std_dev_x": sigma, "std_dev_y": sigma} | settings).items():
        effect.get_config().set_property(name.replace("_", "-"), value)
    layer.append_filter(effect)


def exported(image):
    """An 8-bit image as a PNG holds it, with alpha."""
    with tempfile.TemporaryDirectory() as folder:
        file = Gio.File.new_for_path(f"{folder}/exported.png")
        assert call("file-png-export", image=image, file=file, compression=0)[0] == Status.SUCCESS
        return np.asarray(Image.open(Path(folder, "exported.png")).convert("RGBA")) / 255


def reopen(image):
    with tempfile.TemporaryDirectory() as folder:
        save(image, Path(folder, "saved.xcf"))
        return load(Path(folder, "saved.xcf"))


def with_top_layer_duplicated(image):
    """The canvas with a copy in the top layer's place, made while the selection is as it is."""
    layer = image.get_layers()[0]
    copy = layer.copy()
    image.insert_layer(copy, None, 0)
    layer.set_visible(False)
    result = rendered(image)
    layer.set_visible(True)
    image.remove_layer(copy)
    return result


def every_view(image):
    return {
        "canvas": rendered(image),
        "export": exported(image),
        "duplicate image": rendered(image.duplicate()),
        "duplicate layer": with_top_layer_duplicated(image),
        "reopened": rendered(reopen(image)),
    }
