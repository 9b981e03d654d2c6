"""Images, pixels and calls, for code that runs in GIMP's Python."""

import unittest
from pathlib import Path
from typing import Any

import gi
import numpy as np
from numpy.typing import ArrayLike, NDArray

gi.require_version("Gimp", "3.0")
gi.require_version("Gegl", "0.4")
gi.require_version("Babl", "0.1")
from gi.repository import Babl as Babl, Gegl as Gegl, Gimp as Gimp, Gio as Gio  # noqa: E402

Gegl.init(None)

Pixels = NDArray[Any]
Status = Gimp.PDBStatusType
Precision = Gimp.Precision

_TYPES = {"u8": "u1", "u16": "u2", "u32": "u4", "half": "f2", "float": "f4", "double": "f8"}
_LAYER_TYPES = {
    1: Gimp.ImageType.GRAY_IMAGE,
    2: Gimp.ImageType.GRAYA_IMAGE,
    3: Gimp.ImageType.RGB_IMAGE,
    4: Gimp.ImageType.RGBA_IMAGE,
}


def _stored_type(drawable: Any) -> np.dtype[Any]:
    if drawable.is_indexed():
        return np.dtype("u1")
    return np.dtype(_TYPES[Babl.format_get_encoding(drawable.get_format()).split()[-1]])


def read(drawable: Any) -> Pixels:
    """The stored samples, as rows × columns × channels of their own type."""
    buffer = drawable.get_buffer()
    data = buffer.get(buffer.get_extent(), 1.0, None, Gegl.AbyssPolicy.NONE)
    shape = (drawable.get_height(), drawable.get_width(), -1)
    return np.frombuffer(data, _stored_type(drawable)).reshape(shape)


def to_unit(samples: Pixels) -> Pixels:
    return (
        samples / np.iinfo(samples.dtype).max
        if samples.dtype.kind == "u"
        else samples.astype(float)
    )


def values(drawable: Any) -> Pixels:
    """The stored samples on 0…1."""
    return to_unit(read(drawable))


def write(drawable: Any, pixels: ArrayLike) -> None:
    """Stores values on 0…1 as they are, with no change of curve or space."""
    kind = _stored_type(drawable)
    pixels = np.asarray(pixels, float)
    samples = np.rint(pixels * np.iinfo(kind).max) if kind.kind == "u" else pixels
    buffer = drawable.get_buffer()
    buffer.set(
        buffer.get_extent(), Babl.get_name(drawable.get_format()), samples.astype(kind).tobytes()
    )
    buffer.flush()
    drawable.update(0, 0, drawable.get_width(), drawable.get_height())


def add_layer(
    image: Any,
    pixels: ArrayLike,
    offsets: tuple[int, int] = (0, 0),
    parent: Any = None,
    name: str = "layer",
) -> Any:
    height, width, channels = np.shape(pixels)
    layer = Gimp.Layer.new(
        image, name, width, height, _LAYER_TYPES[channels], 100, Gimp.LayerMode.NORMAL
    )
    image.insert_layer(layer, parent, 0)
    layer.set_offsets(*offsets)
    write(layer, pixels)
    return layer


def new_layer(
    pixels: ArrayLike,
    precision: Any = Precision.U8_NON_LINEAR,
    canvas: tuple[int, int] | None = None,
    offsets: tuple[int, int] = (0, 0),
) -> Any:
    """The one layer of a new image, which is the layer's size unless `canvas` says otherwise."""
    height, width, channels = np.shape(pixels)
    base = Gimp.ImageBaseType.RGB if channels > 2 else Gimp.ImageBaseType.GRAY
    image = Gimp.Image.new_with_precision(*(canvas or (width, height)), base, precision)
    return add_layer(image, pixels, offsets)


def select(image: Any, mask: ArrayLike) -> None:
    """Sets the selection to an array of the canvas' rows × columns."""
    layers, channels = image.get_selected_layers(), image.get_selected_channels()
    channel = Gimp.Channel.new(
        image, "selection", image.get_width(), image.get_height(), 50, Gegl.Color.new("black")
    )
    image.insert_channel(channel, None, 0)
    write(channel, np.asarray(mask, float)[..., None])
    image.select_item(Gimp.ChannelOps.REPLACE, channel)
    image.remove_channel(channel)
    # A new channel becomes the selected drawable, and GIMP 3.2 selects none in its place.
    if layers:
        image.set_selected_layers(layers)
    elif channels:
        image.set_selected_channels(channels)


def rendered(image: Any) -> Pixels:
    """What the canvas shows, effects included, on 0…1 with alpha."""
    layer = Gimp.Layer.new_from_visible(image, image, "visible")
    image.insert_layer(layer, None, 0)
    result = values(layer)
    image.remove_layer(layer)
    return result


def load(path: str | Path) -> Any:
    return Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, Gio.File.new_for_path(str(path)))


def save(image: Any, path: str | Path) -> None:
    assert Gimp.file_save(
        Gimp.RunMode.NONINTERACTIVE, image, Gio.File.new_for_path(str(path)), None
    )


def call(name: str, **arguments: Any) -> tuple[Any, list[Any]]:
    """Runs a procedure, by default non-interactively. Returns its status and its other values, the
    first of which is the message if it failed. In argument names, _ stands for -."""
    procedure = Gimp.get_pdb().lookup_procedure(name)
    assert procedure, f"GIMP has no {name}"
    config = procedure.create_config()
    for key, value in ({"run_mode": Gimp.RunMode.NONINTERACTIVE} | arguments).items():
        if isinstance(value, list):
            config.set_core_object_array(key, value)
        else:
            config.set_property(key.replace("_", "-"), value)
    result = procedure.run(config)
    return result.index(0), [result.index(i) for i in range(1, result.length())]


def call_on(name: str, drawables: Any, **arguments: Any) -> tuple[Any, list[Any]]:
    drawables = drawables if isinstance(drawables, list) else [drawables]
    return call(name, **({"image": drawables[0].get_image()} | arguments), drawables=drawables)


def apply(name: str, drawables: Any, **arguments: Any) -> list[Any]:
    """Runs a procedure on the drawables, asserts that it succeeds, and returns its values."""
    status, results = call_on(name, drawables, **arguments)
    assert status == Status.SUCCESS, (status, results)
    return results


def blur(drawables: Any, sigma: float | None = None, **arguments: Any) -> None:
    both = {} if sigma is None else {"sigma_x": sigma, "sigma_y": sigma}
    apply("plug-in-truegauss-blur", drawables, **(both | arguments))


class GimpTest(unittest.TestCase):
    def setUp(self) -> None:
        self.random = np.random.default_rng(2013)

    def tearDown(self) -> None:
        for image in Gimp.get_images():
            image.delete()

    def assertClose(self, actual: ArrayLike, expected: Pixels | float, bound: float) -> None:
        """The largest difference is at most `bound`, and no NaN."""
        self.assertLessEqual(float(np.max(np.abs(np.asarray(actual, float) - expected))), bound)

    def assertSame(self, actual: ArrayLike, expected: ArrayLike) -> None:
        np.testing.assert_array_equal(actual, expected)
