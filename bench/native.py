"""The core, OpenCV and memcpy, on NumPy images of rows × columns × channels."""

import ctypes as c
import math
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from timing import Trial, checked, require, timed

Image = NDArray[np.float32]
Bytes = NDArray[np.uint8]

WIDTH, HEIGHT = 4000, 3000
SIGMAS = [0.8, 2, 5, 20, 100, 500]
THREADS = len(os.sched_getaffinity(0))
MIRROR, CLAMP = 0, 1

_library = c.CDLL(str(Path(os.environ["TRUEGAUSS_BUILD"], "bench/native.so")))
for _name in ("bench_seconds", "bench_operator_error", "bench_largest_error"):
    getattr(_library, _name).restype = c.c_double
for _name in ("bench_gradient", "bench_blur_bytes", "bench_variable"):
    getattr(_library, _name).restype = c.c_bool
_pool = ThreadPoolExecutor(THREADS)


class _Blur(c.Structure):
    _fields_ = [("method", c.c_char_p), ("k", c.c_int), ("sigma", c.c_double), ("edge", c.c_int)]


class _TgImage(c.Structure):
    _fields_ = [
        *((name, c.c_int) for name in ("width", "height", "channels", "type", "alpha")),
        ("pixels", c.c_void_p),
        ("stride", c.c_ssize_t),
    ]


def _pointer(image: Image) -> object:
    height, width, channels = image.shape
    return c.byref(_TgImage(width, height, channels, 0, 0, image.ctypes.data, image.strides[0]))


def _checked(value: float) -> float:
    if math.isnan(value):
        raise RuntimeError("the core failed; is there enough memory?")
    return value


def blank(shape: tuple[int, ...]) -> Image:
    """Aligned to a cache line, and with its pages in place."""
    memory = np.ones(math.prod(shape) + 16, np.float32)
    start = -memory.ctypes.data % 64 // 4
    return memory[start : start + math.prod(shape)].reshape(shape)


def scene(width: int = WIDTH, height: int = HEIGHT, channels: int = 4) -> Image:
    """Noisy black and white squares of many sizes, so that every σ meets edges. It is opaque."""
    image = blank((height, width, channels))
    y, x = np.ogrid[:height, :width]
    for channel in range(min(channels, 3)):
        side = [1024, 97, 7][channel]
        noise = np.random.default_rng(channel).random((height, width), np.float32)
        image[..., channel] = 0.9 * ((x // side + y // side) % 2) + 0.1 * noise
    return image


def blur(
    method: str, sigma: float, source: Image, target: Image, k: int = 0, boundary: int = MIRROR
) -> Trial:
    """`method` is one of ours, "exact" or "opencv"."""
    settings = c.byref(_Blur(method.encode(), k, sigma, boundary))
    return lambda: _checked(_library.bench_seconds(settings, _pointer(source), _pointer(target)))


def blur_bytes(method: str, sigma: float, tolerance: float, source: Bytes, target: Bytes) -> Trial:
    """`method` is "auto" or "opencv"."""
    settings = c.byref(_Blur(method.encode(), 0, sigma, MIRROR))
    ends = [c.c_void_p(image.ctypes.data) for image in (source, target)]
    height, width, _ = source.shape

    def run() -> None:
        if not _library.bench_blur_bytes(settings, c.c_double(tolerance), *ends, width, height):
            raise MemoryError(method)

    return timed(run)


def gradient(method: str, sigma: float, source: Image, target: Image, threads: int = 0) -> Trial:
    settings = c.byref(_Blur(method.encode(), 0, sigma, MIRROR))

    def run() -> None:
        if not _library.bench_gradient(settings, _pointer(source), _pointer(target), threads):
            raise MemoryError(method)

    return timed(run)


def variable(
    source: Image, target: Image, sigmas: Image, tolerance: float, occlusion: bool
) -> Trial:
    numbers = c.c_double(sigmas.max()), c.c_double(tolerance)

    def run() -> None:
        images = map(_pointer, (source, target, sigmas))
        if not _library.bench_variable(*images, *numbers, occlusion):
            raise MemoryError("variable")

    return timed(run)


def copy(source: Image, target: Image) -> Trial:
    def copy_part(to: Image, part: Image) -> None:
        c.memmove(to.ctypes.data, part.ctypes.data, part.nbytes)

    parts = np.array_split(target, THREADS), np.array_split(source, THREADS)
    return timed(lambda: list(_pool.map(copy_part, *parts)))


def exact(sigma: float, source: Image, boundary: int) -> Image:
    target = blank(source.shape)
    blur("exact", sigma, source, target, boundary=boundary)()
    return target


def samples(image: Image) -> Image:
    """A sparse grid of the image's pixels, as a view."""
    return image[5::37, 5::41]


def verified(trial: Trial, source: Image, target: Image, expected: Image, name: str) -> Trial:
    """Its first run has to bring the samples() much nearer to `expected` than the source's are."""

    def check() -> None:
        error, unfiltered = (np.abs(samples(image) - expected).mean() for image in (target, source))
        require(error < 0.3 * unfiltered, f"{name} is off by {error}, and was by {unfiltered}")

    def on_spoiled_target() -> float:
        samples(target)[...] = np.nan
        return trial()

    return checked(on_spoiled_target, check)


def largest_error(result: Image, expected: Image) -> float:
    return _checked(_library.bench_largest_error(_pointer(result), _pointer(expected)))


def operator_error(method: str, sigma: float, k: int = 0) -> float:
    return _checked(_library.bench_operator_error(c.byref(_Blur(method.encode(), k, sigma))))
