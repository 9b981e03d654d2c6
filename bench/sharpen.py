"""True Gaussian Sharpen beside its peers, in quality and in time: bench/run sharpen

Ours is given σ and the space in which the blur was made, and for the last column the other space.
Each peer has, for each picture, the best of its strengths, which takes knowing the sharp picture.
"""

import itertools
from typing import Any

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from denoise import filtered, peak
from poisson import apply_or_merge
from procedure import light_in
from support.blurs import SPACES, richardson_lucy, softened, unsharp_masks
from support.photographs import photograph, psnr
from timing import Trial, figure, median_ms, print_table, require, timed

PHOTOGRAPHS = {"color": ["astronaut", "coffee", "motorcycle_left"], "gray": ["camera", "gravel"]}
SIGMAS, LEVELS = [0.8, 1.4, 2.0], [1, 4]
SHARPEN = "plug-in-truegauss-sharpen"
GAUSSIAN, UNSHARP = "GIMP’s Gaussian Blur, σ = 2", "gegl:unsharp-mask, σ = 2"

CONTENDERS: dict[str, tuple[str, dict[str, float | str]]] = {
    GAUSSIAN: ("gegl:gaussian-blur", {"std-dev-x": 2.0, "std-dev-y": 2.0}),
    UNSHARP: ("gegl:unsharp-mask", {"std-dev": 2.0, "scale": 1.0}),
    "`unsharp`, σ = 2": (SHARPEN, {"method": "unsharp", "sigma": 2.0}),
    "`restore`, σ = 0.8": (SHARPEN, {}),
    "`restore`, σ = 2": (SHARPEN, {"sigma": 2.0}),
    "`restore`, σ = 2, perceptual": (SHARPEN, {"sigma": 2.0, "space": "perceptual"}),
    "`inverse`, σ = 0.55": (SHARPEN, {"method": "inverse", "sigma": 0.55}),
}


def other_than(space: str) -> str:
    return "perceptual" if space == "linear" else "linear"


def scores(name: str, sigma: float, levels: int, space: str) -> list[float]:
    clean = photograph(name)
    soft = softened(clean, sigma, levels, space)
    peers = (peak(clean, peer(soft, sigma, space)) for peer in (unsharp_masks, richardson_lucy))
    ours = (
        psnr(filtered(soft, "truegauss:sharpen", sigma=sigma, space=told), clean)
        for told in (space, other_than(space))
    )
    return [psnr(soft, clean), *peers, *ours]


def quality() -> list[list[str]]:
    rows = []
    for space, (kind, names), sigma in itertools.product(SPACES, PHOTOGRAPHS.items(), SIGMAS):
        table = np.array([scores(n, sigma, levels, space) for n in names for levels in LEVELS])
        leads = table[:, 3] - table[:, 2]
        means = [f"{mean:.2f}" for mean in table.mean(axis=0)]
        lead = f"{leads.mean():+.2f} ({min(leads):+.2f})"
        rows.append([space, kind, str(sigma), *means[:4], lead, means[4]])
    return rows


def check(before: Any, after: Any, blurs: bool) -> None:
    """The picture has to be the same one, with steeper edges or with softer ones."""
    parts = [light_in(each, 1000, 1000, 512, 512) for each in (before, after)]
    old, new = (np.quantile(np.abs(np.diff(part, axis=1)), 0.99) for part in parts)
    require(new < 0.9 * old if blurs else new > 1.03 * old, f"edges of {new}, from {old}")
    likeness = np.corrcoef(*(part[..., 1].ravel() for part in parts))[0, 1]
    require(likeness > 0.9, f"a correlation of {likeness} with the original")


def trial_of(layer: Any, name: str, settings: dict[str, float | str]) -> Trial:
    """From call to return, on a copy of the image."""

    def trial() -> float:
        image = layer.get_image().duplicate()
        seconds = timed(lambda: apply_or_merge(image.get_layers()[0], name, settings))()
        check(layer, image.get_layers()[0], name == "gegl:gaussian-blur")
        image.delete()
        return seconds

    return trial


def race() -> dict[str, float]:
    from automation.scripting import new_layer

    tile = softened(photograph("astronaut"), 2, 2, "linear")
    layer = new_layer(np.tile(tile, (6, 8, 1))[:3000, :4000])
    trials = {label: trial_of(layer, *contender) for label, contender in CONTENDERS.items()}
    return median_ms(trials, rounds=5, budget=10)


def main(session: Session) -> None:
    ms = call_in_gimp(session, race)
    print_table(
        "In GIMP, call to return, 4000×3000 RGB in 8 bits",
        ["filter", "ms", "over GIMP’s Gaussian Blur", "over gegl:unsharp-mask"],
        [
            [label, figure(time), *(f"{time / ms[peer]:.2f}" for peer in (GAUSSIAN, UNSHARP))]
            for label, time in ms.items()
        ],
    )
    print_table(
        f"Mean PSNR in dB, over noise of {LEVELS[0]} and {LEVELS[1]} levels",
        ["blur", "", "σ", "soft", "unsharp", "Richardson–Lucy", "restore", "lead", "wrong space"],
        call_in_gimp(session, quality),
    )


if __name__ == "__main__":
    with Session() as one_session:
        main(one_session)
