"""Clean pictures of many kinds, cut from scikit-image's samples or drawn."""

import functools
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage
from skimage import data
from support.noises import in_8_bits, resized

Pixels = NDArray[np.floating]

# The others of the benchmark's photographs are kept out, to judge the fit by.
SAMPLES = """astronaut.png brick.png cell.png chelsea.png clock_motion.png coins.png grass.png
    gravel.png hubble_deep_field.jpg ihc.png page.png retina.jpg rocket.jpg text.png""".split()
OFTEN = "astronaut.png chelsea.png grass.png gravel.png ihc.png rocket.jpg".split()


def between(random: Generator, low: float, high: float) -> float:
    """Evenly on a logarithmic scale."""
    return float(low * (high / low) ** random.random())


def blurred(image: Pixels, sigma: float) -> Pixels:
    result: Pixels = ndimage.gaussian_filter(image, (sigma, sigma, 0))
    return result


@functools.cache
def _sample(name: str) -> Pixels:
    with Image.open(Path(data.__file__).parent / name) as image:
        return (np.asarray(image.convert("RGB")) / 255).astype(np.float32)


def cut(random: Generator, image: Pixels, side: int) -> Pixels:
    lacking = [(0, max(side - length, 0)) for length in image.shape[:2]]
    image = np.pad(image, [*lacking, (0, 0)], "symmetric")
    top, left = (random.integers(length - side + 1) for length in image.shape[:2])
    return np.rot90(image[top : top + side, left : left + side], int(random.integers(4)))


def _field(random: Generator, side: int, cells: int) -> Pixels:
    """Smooth, and about from −1 to 1."""
    result: Pixels = resized(random.normal(0, 0.6, (cells, cells, 3)), side / cells)
    return result


def _photograph(random: Generator, side: int) -> Pixels:
    image = _sample(random.choice(SAMPLES + OFTEN))
    if random.random() < 0.5:
        return cut(random, image, side)
    factor = between(random, 0.45, 2.2)
    image = cut(random, resized(cut(random, image, int(side / factor) + 2), factor), side)
    tint = 1 + random.random() * 0.4 * _field(random, side, int(random.integers(2, 8)))
    result: Pixels = random.permutation(image, axis=2) * tint
    return result


def _leaves(random: Generator, side: int) -> Pixels:
    """Overlapping discs and bars, which have a photograph's statistics at any scale."""
    colors = _sample(random.choice(OFTEN)).reshape(-1, 3)
    image = np.tile(random.choice(colors), (side, side, 1))
    smallest = between(random, 2, 40)
    for _ in range(int(between(random, 1, 2 + 4000 / smallest))):
        radius = min(smallest / np.sqrt(1 - random.random()), side)
        x, y = random.random(2) * side
        ends = ((int(at - radius), int(at + radius) + 1) for at in (y, x))
        box = tuple(slice(max(first, 0), min(end, side)) for first, end in ends)
        down, across = np.ogrid[box]
        angle, thinness = random.random() * np.pi, between(random, 1, 12)
        along = (across - x) * np.cos(angle) + (down - y) * np.sin(angle)
        aside = (down - y) * np.cos(angle) - (across - x) * np.sin(angle)
        cover = np.clip((radius - np.hypot(along, aside * thinness)) / thinness, 0, 1)[..., None]
        image[box] += cover * (random.choice(colors) - image[box])
    shading = 1 + 0.2 * _field(random, side, 4)[..., :1]
    result: Pixels = blurred(image, between(random, 0.3, 1.5)) * shading
    return result


def scene(random: Generator, side: int) -> Pixels:
    """Sharp or partly out of focus, bright or dark."""
    image = (_leaves if random.random() < 0.25 else _photograph)(random, side)
    if random.random() < 0.3:
        other = _leaves(random, side) if random.random() < 0.5 else blurred(image, 6)
        share = np.clip(_field(random, side, 3)[..., :1] * between(random, 2, 50) + 0.5, 0, 1)
        image = image + share * (other - image)
    if random.random() < 0.25:
        image = blurred(image, between(random, 0.5, 2.5))
    if random.random() < 0.3:
        image = image * between(random, 0.25, 1.4)
    result: Pixels = in_8_bits(image)
    return result
