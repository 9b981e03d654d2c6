"""Noisy photographs, and what is measured on them. Of NAMES, the noise model was fitted to gravel
and astronaut alone."""

import os
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image
from skimage import data

NAMES = ["camera", "gravel", "moon", "astronaut", "coffee", "motorcycle_left"]
# The program that prints the core's estimate of noise, relative to the build folder.
ESTIMATE = "tests/core/estimate"


def photograph(name):
    with Image.open(Path(data.__file__).parent / f"{name}.png") as image:
        return np.atleast_3d(np.asarray(image))[..., :3] / 255


def with_noise(image, levels):
    """Gaussian noise of this many levels in 255, rounded and clipped as a file of 8 bits has it."""
    noise = np.random.default_rng(2001).normal(0, levels, image.shape)
    return np.clip(np.rint(255 * image + noise), 0, 255) / 255


def psnr(image, clean):
    return float(-10 * np.log10(np.mean((np.clip(image, 0, 1) - clean) ** 2)))


def estimated_noise(image):
    """The core's estimate of the noise's standard deviation, in levels of 255."""
    height, width, channels = map(str, image.shape)
    command = [Path(os.environ["TRUEGAUSS_BUILD"], ESTIMATE), width, height, channels]
    return 255 * float(subprocess.check_output(command, input=image.astype(float).tobytes()))
