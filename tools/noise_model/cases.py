"""Noisy pictures, each with the clean one that denoising should come near."""

import os
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from PIL import Image
from support import polyu
from support.noises import compressed, demosaiced, in_8_bits, resized

from .scenes import Pixels, between, blurred, cut, scene


class Case(NamedTuple):
    noisy: Pixels
    clean: Pixels
    white_noise: float = 0  # its standard deviation, where that is all there is to it


def _gray_or_color(random: Generator, side: int) -> Pixels:
    image = scene(random, side)
    return image[..., 1:2] if random.random() < 0.3 else image


def _with_noise(random: Generator, image: Pixels, sigma: float | Pixels) -> Pixels:
    """Now and then it is the same in all colors, as film grain is."""
    shape = (*image.shape[:2], 1) if random.random() < 0.07 else image.shape
    return image + sigma * random.standard_normal(shape, np.float32)


def _clean(random: Generator, side: int) -> Case:
    image = _gray_or_color(random, side)
    if random.random() < 0.2:
        image = compressed(image, int(random.integers(88, 99)))
    return Case(image, image)


def _white(random: Generator, side: int) -> Case:
    image, sigma = _gray_or_color(random, side), between(random, 3.3, 45) / 255
    noise = random.standard_normal(image.shape, np.float32)
    if random.random() < 0.15:
        # Faint or huge, in floats, and on a picture that has no grain of its own.
        image, sigma = blurred(image, 3), random.choice([0.3, 0.6, 1, 70, 150]) / 255
        return Case(image + sigma * noise, image, sigma)
    return Case(in_8_bits(image + sigma * noise), image, sigma)


def _soft(random: Generator, side: int) -> Case:
    """On a picture with no fine detail, even faint noise can be told."""
    image = blurred(_gray_or_color(random, side), between(random, 0.6, 2.5))
    sigma = between(random, 0.8, 4) / 255
    return Case(in_8_bits(image + sigma * random.standard_normal(image.shape)), image, sigma)


def _demosaiced(random: Generator, side: int) -> Case:
    image, by_differences = scene(random, side), random.random() < 0.5
    noisy = image + between(random, 4, 30) / 255 * random.standard_normal(image.shape)
    return Case(in_8_bits(demosaiced(noisy, by_differences)), demosaiced(image, by_differences))


def _compressed(random: Generator, side: int) -> Case:
    image = _gray_or_color(random, side)
    noisy = _with_noise(random, image, between(random, 5, 30) / 255)
    subsampling = random.choice(["4:2:0", "4:2:0", "4:4:4"])
    return Case(compressed(noisy, int(random.integers(65, 97)), str(subsampling)), image)


def _enlarged(random: Generator, side: int) -> Case:
    """Or blurred, which is how a scanner sees grain."""
    factor = between(random, 1.3, 3.5)
    image = _gray_or_color(random, int(side / factor) + 1)
    noisy = in_8_bits(_with_noise(random, image, between(random, 4, 30) / 255))
    if random.random() < 0.2:
        image = _gray_or_color(random, side)
        grain = blurred(_with_noise(random, 0 * image, between(random, 5, 45) / 255), factor / 2.5)
        return Case(in_8_bits(image + grain), image)
    method = Image.Resampling(random.choice([1, 2, 3, 3]))
    return Case(in_8_bits(resized(noisy, factor, method)), resized(image, factor, method))


def _developer(random: Generator) -> Callable[[Pixels], Pixels]:
    """One camera's way from the light on its sensor to a picture."""
    by_differences, saturation = random.random() < 0.85, between(random, 1, 1.8)
    color_blur = between(random, 0.4, 3) * (random.random() < 0.8)
    smoothing, gray_blur = min(1.5 * random.random(), 1), between(random, 0.5, 1.2)
    sharpening, radius = between(random, 0.1, 1.5), between(random, 0.7, 2)

    def develop(light: Pixels) -> Pixels:
        light = demosaiced(light, by_differences).astype(np.float32)
        gray = light.mean(axis=2, keepdims=True)
        light = gray + saturation * (light - gray)
        image = 1.1 * (np.clip(light, -0.004, 1) + 0.005) ** (1 / 2.2) - 0.1
        gray = image @ np.array([[0.3], [0.59], [0.11]], np.float32)
        color = blurred(image - gray, color_blur)
        gray = gray + smoothing * (blurred(gray, gray_blur) - gray)
        result: Pixels = gray + sharpening * (gray - blurred(gray, radius)) + color
        return result

    return develop


def _from_camera(random: Generator, side: int) -> Case:
    """Photon and read noise, larger in red and blue by their white balance."""
    light = blurred(scene(random, side) ** 2.2, between(random, 0.3, 1.4)).astype(np.float32)
    gains = np.array([between(random, 1, 2.2), 1, between(random, 1, 2.2)], np.float32)
    photon = between(random, 0.018, 0.11) ** 2
    sigma = np.sqrt(photon * gains * (light + between(random, 0.0005, 0.02) * gains))
    develop = _developer(random)
    noisy = in_8_bits(develop(light + sigma * random.standard_normal(light.shape, np.float32)))
    for qualities, chance in (((90, 99), 0.4), ((70, 92), 0.55)):
        if random.random() < chance:
            noisy = compressed(noisy, int(random.integers(*qualities)))
    colors = slice(1, 2) if random.random() < 0.08 else slice(3)
    return Case(noisy[..., colors], np.clip(develop(light), 0, 1)[..., colors])


def _real(random: Generator, side: int) -> Case:
    paths = polyu.halves(os.environ["TRUEGAUSS_POLYU"])[0]
    both = cut(random, np.dstack(polyu.pair(paths[random.integers(len(paths))])), side)
    return Case(both[..., :3], both[..., 3:])


def _transplanted(random: Generator, side: int) -> Case:
    """Real noise, weaker or stronger, on another scene."""
    noisy, clean, _ = _real(random, side)
    image = scene(random, side) if random.random() < 0.6 else _real(random, side).clean
    noisy = in_8_bits(image + between(random, 0.7, 2.5) * (noisy - clean))
    colors = slice(1, 2) if random.random() < 0.15 else slice(3)
    return Case(noisy[..., colors], image[..., colors])


def _real_and_clean(random: Generator, side: int) -> Case:
    """Or with white noise."""
    image, sigma = _real(random, side).clean, between(random, 3, 40) / 255
    if random.random() < 0.6:
        return Case(image, image)
    return Case(in_8_bits(image + sigma * random.standard_normal(image.shape)), image, sigma)


KINDS = [_clean] * 4 + [_white] * 4 + [_demosaiced, _compressed, _enlarged] * 2 + [_from_camera] * 8
RECIPES = KINDS * 130 + [_soft] * 220
RECIPES += [_real, _real, _transplanted, _real, _transplanted, _real_and_clean] * 165
RECIPES += [_compressed, _white, _compressed, _clean, _compressed] * 132


def case(number: int) -> Case:
    random = np.random.default_rng(number)
    return RECIPES[number](random, int(random.choice([224, 288, 384, 384])))
