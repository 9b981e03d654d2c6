"""libvips, SciPy and GEGL, each set up to blur an image at its defaults."""

import ctypes as c
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import gi
import native
import numpy as np
from native import CLAMP, MIRROR, Bytes, Image
from scipy import ndimage
from timing import Trial, timed

gi.require_version("Gegl", "0.4")
from gi.repository import Gegl  # noqa: E402

Gegl.config().set_property("application-license", "GPL3")
Gegl.init(None)
# As in GIMP, where the cache is half of the memory. With GEGL's 512 MiB the disk would be timed.
Gegl.config().set_property("tile-cache-size", 8 << 30)
Gegl.load_module_directory(str(Path(os.environ["TRUEGAUSS_MODULE"]).parent))
if not Gegl.has_operation("truegauss:blur"):
    raise RuntimeError("GEGL has not loaded the module")

VIPS_FORMAT_UCHAR, VIPS_FORMAT_FLOAT, VIPS_PRECISION_FLOAT = 0, 6, 1
_vips = c.CDLL("libvips.so.42")
_vips.vips_image_new_from_memory.restype = c.c_void_p
_vips.vips_init(b"bench")
_vips.vips_cache_set_max(0)


@dataclass
class Contender:
    trial: Trial
    result: Callable[[], Image]  # once a trial has run
    boundary: int


def in_memory(method: str, sigma: float, source: Image) -> Contender:
    target = native.blank(source.shape)
    return Contender(native.blur(method, sigma, source, target), lambda: target, MIRROR)


def scipy(sigma: float, source: Image) -> Contender:
    target = native.blank(source.shape)
    trial = timed(lambda: ndimage.gaussian_filter(source, (sigma, sigma, 0), output=target))
    return Contender(trial, lambda: target, MIRROR)


def vips_trial(sigma: float, source: Image | Bytes, target: Image | Bytes) -> Trial:
    """Floats are blurred in float: by default it rounds its kernel to integers."""
    is_float = source.dtype == np.float32

    def wrap(image: Image | Bytes) -> c.c_void_p:
        height, width, bands = image.shape
        memory = c.c_void_p(image.ctypes.data), c.c_size_t(image.nbytes)
        kind = VIPS_FORMAT_FLOAT if is_float else VIPS_FORMAT_UCHAR
        return c.c_void_p(_vips.vips_image_new_from_memory(*memory, width, height, bands, kind))

    def run() -> None:
        given, blurred, wanted = wrap(source), c.c_void_p(), wrap(target)
        options = [b"precision", VIPS_PRECISION_FLOAT] if is_float else []
        failed = _vips.vips_gaussblur(given, c.byref(blurred), c.c_double(sigma), *options, None)
        if failed or _vips.vips_image_write(blurred, wanted):
            raise RuntimeError("libvips failed")
        for image in (given, blurred, wanted):
            _vips.g_object_unref(image)

    return timed(run)


def vips(sigma: float, source: Image) -> Contender:
    target = native.blank(source.shape)
    return Contender(vips_trial(sigma, source, target), lambda: target, CLAMP)


def gegl(operation: str, sigma: float, source: Image, encoding: str = "RGBA float") -> Contender:
    """From one buffer of this encoding to another, with a new graph each time."""
    height, width, _ = source.shape
    given, wanted = (Gegl.Buffer.new(encoding, 0, 0, width, height) for _ in range(2))
    area = given.get_extent()
    given.set(area, "RGBA float", source.tobytes())
    ours = operation == "truegauss:blur"

    def run() -> None:
        graph = Gegl.Node()
        start, node = graph.create_child("gegl:buffer-source"), graph.create_child(operation)
        start.set_property("buffer", given)
        for axis in "xy":
            node.set_property(f"sigma-{axis}" if ours else f"std-dev-{axis}", float(sigma))
        start.link(node)
        node.blit_buffer(wanted, area, 0, Gegl.AbyssPolicy.NONE)

    def result() -> Image:
        pixels = wanted.get(area, 1, "RGBA float", Gegl.AbyssPolicy.NONE)
        return np.frombuffer(pixels, np.float32).reshape(source.shape)

    return Contender(timed(run), result, MIRROR if ours else CLAMP)
