"""Poisson Blur and Scale-Adaptive Smoothing inside GIMP, beside their peers: bench/run poisson"""

from typing import Any

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from procedure import light_in
from support import photographs
from timing import Trial, figure, median_ms, print_table, require, timed

USUAL, AWKWARD = (4000, 3000), (4001, 2999)
NOISE = 20
PADDED_SCALES = [10, 30, 100, 300, 1500]
GAUSSIAN = "GIMP’s Gaussian Blur, σ = 2"
POISSON, ADAPTIVE = "plug-in-truegauss-poisson", "plug-in-truegauss-adaptive"

# A procedure of ours or an operation of GEGL's, its settings, and the layer's size.
CONTENDERS: dict[str, tuple[str, dict[str, float | str], tuple[int, int]]] = {
    GAUSSIAN: ("gegl:gaussian-blur", {"std-dev-x": 2.0, "std-dev-y": 2.0}, USUAL),
    "Poisson Blur, scale 2": (POISSON, {}, USUAL),
    "Poisson Blur, scale 100": (POISSON, {"scale": 100.0}, USUAL),
    "Poisson Blur, scale 2, `clamp`": (POISSON, {"boundary": "clamp"}, USUAL),
    "Poisson Blur, scale 100, `clamp`": (POISSON, {"scale": 100.0, "boundary": "clamp"}, USUAL),
    "Poisson Blur, scale 2, 4001×2999": (POISSON, {}, AWKWARD),
    "Poisson `amplitude`": (POISSON, {"output": "amplitude"}, USUAL),
    "Scale-Adaptive Smoothing": (ADAPTIVE, {}, USUAL),
    "Scale-Adaptive Smoothing, `select`": (ADAPTIVE, {"mode": "select"}, USUAL),
    "gegl:noise-reduction": ("gegl:noise-reduction", {}, USUAL),
    "gegl:denoise-dct": ("gegl:denoise-dct", {"sigma": float(NOISE)}, USUAL),
}


def noisy_photograph(width: int, height: int) -> Any:
    from automation.scripting import new_layer

    tile = photographs.with_noise(photographs.photograph("astronaut"), NOISE)
    return new_layer(np.tile(tile, (6, 8, 1))[:height, :width])


def roughness(layer: Any) -> float:
    """The mean step between neighbors in a part of the layer. Every contender lessens it."""
    return float(np.abs(np.diff(light_in(layer, 1000, 1000, 512, 512), axis=1)).mean())


def apply_or_merge(layer: Any, name: str, settings: dict[str, float | str]) -> None:
    """Runs a procedure, or merges an operation."""
    from automation.scripting import Gimp, apply

    if name.startswith("plug-in"):
        apply(name, layer, **settings)
        return
    effect = Gimp.DrawableFilter.new(layer, name, "")
    for key, value in settings.items():
        effect.get_config().set_property(key, value)
    layer.merge_filter(effect)


def trial_of(layer: Any, name: str, settings: dict[str, float | str]) -> Trial:
    """From call to return, on a copy of the image."""

    def trial() -> float:
        image = layer.get_image().duplicate()
        seconds = timed(lambda: apply_or_merge(image.get_layers()[0], name, settings))()
        before, after = (roughness(each) for each in (layer, image.get_layers()[0]))
        require(0 < after < 0.8 * before, f"{name} left a roughness of {after}, from {before}")
        image.delete()
        return seconds

    return trial


def race() -> dict[str, float]:
    layers = {size: noisy_photograph(*size) for size in (USUAL, AWKWARD)}
    trials = {
        label: trial_of(layers[size], name, settings)
        for label, (name, settings, size) in CONTENDERS.items()
    }
    return median_ms(trials, rounds=3, budget=4)


def padding_errors(scale: float) -> list[float]:
    """In levels of 255, against the kernel's integral over a rectangle and over a stripe."""
    from automation.scripting import Precision, apply, new_layer, values

    def error(pixels: Any, boundary: str, expected: Any) -> float:
        layer = new_layer(pixels[..., None], Precision.FLOAT_LINEAR)
        apply(POISSON, layer, scale=scale, boundary=boundary)
        largest = float(np.abs(values(layer)[..., 0] - expected).max())
        layer.get_image().delete()
        return 255 * largest

    width, height = USUAL
    y, x = (axis + 0.5 for axis in np.ogrid[:height, :width])
    corner = np.arctan(x * y / (scale * np.sqrt(x**2 + y**2 + scale**2))) / (2 * np.pi)
    rectangle = corner + corner[::-1] + corner[:, ::-1] + corner[::-1, ::-1]
    side = np.arctan((x - 1) / scale) / np.pi
    return [
        error(np.ones((height, width)), "zero", rectangle),
        error(1.0 * ((x > 1) & (x < width - 1)), "clamp", side + side[:, ::-1]),
    ]


def all_padding_errors() -> list[list[float]]:
    return [padding_errors(float(scale)) for scale in PADDED_SCALES]


def main(session: Session) -> None:
    ms = call_in_gimp(session, race)
    print_table(
        f"In GIMP, call to return, {USUAL[0]}×{USUAL[1]} RGB in 8 bits",
        ["filter", "ms", "over GIMP’s Gaussian Blur"],
        [[label, figure(time), f"{time / ms[GAUSSIAN]:.2f}"] for label, time in ms.items()],
    )
    errors = zip(*call_in_gimp(session, all_padding_errors))
    print_table(
        f"What padding leaves at {USUAL[0]}×{USUAL[1]}: the largest error, in levels of 255",
        ["scale", *map(str, PADDED_SCALES)],
        [[name, *(f"{e:.2f}" for e in row)] for name, row in zip(["`zero`", "`clamp`"], errors)],
    )


if __name__ == "__main__":
    with Session() as one_session:
        main(one_session)
