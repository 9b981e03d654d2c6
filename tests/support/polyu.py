"""The PolyU set of real noisy photographs, each with the mean of 500 like it: Xu, Li, Liang, Zhang
and Zhang, "Real-world noisy image denoising: a new benchmark", 2018. It is not part of the project.
"""

import re
from pathlib import Path

import numpy as np
from PIL import Image


def _scene(path):
    """The last word of the name. The camera and its settings come before it."""
    return re.findall("[a-z]+", path.name.removesuffix("_real.JPG").lower())[-1]


def halves(folder):
    """The noisy files of every other scene, to which the noise model is fitted, and the rest."""
    paths = sorted(Path(folder).glob("*_real.JPG"))
    if not paths:
        raise FileNotFoundError(f"{folder} has no *_real.JPG of the PolyU set")
    fitted = sorted({_scene(path) for path in paths})[::2]
    return tuple([p for p in paths if (_scene(p) in fitted) == side] for side in (True, False))


def pair(path):
    """The noisy picture and the clean one."""
    paths = path, path.with_name(path.name.replace("_real", "_mean"))
    return tuple((np.asarray(Image.open(each)) / 255).astype(np.float32) for each in paths)
