"""Scale-Adaptive Smoothing beside its peers on noisy photographs: bench/run denoise

Ours has its default settings. Each peer has, for each picture, the best of its settings, which
takes knowing the clean picture. bench/poisson.py has their times.
"""

import itertools
import os
import subprocess
from collections.abc import Iterable

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from numpy.typing import NDArray
from support import exact, photographs
from timing import print_table

Pixels = NDArray[np.float64]

LEVELS = [10, 20, 30]
COLUMNS = ["blend", "select", "Gaussian", "noise-reduction", "denoise-dct"]


def filtered(pixels: Pixels, operation: str, **properties: float | str) -> Pixels:
    from automation.scripting import Gimp, Precision, new_layer, values

    layer = new_layer(pixels, Precision.FLOAT_NON_LINEAR)
    effect = Gimp.DrawableFilter.new(layer, operation, "")
    for name, value in properties.items():
        effect.get_config().set_property(name, value)
    layer.merge_filter(effect)
    result: Pixels = values(layer)
    layer.get_image().delete()
    return result


def peak(clean: Pixels, results: Iterable[Pixels]) -> float:
    """The results come in order of strength, so they improve and then worsen."""
    best = 0.0
    for result in results:
        if (score := photographs.psnr(result, clean)) < best:
            break
        best = score
    return best


def scores(name: str, levels: int) -> list[float]:
    """The estimate of the noise, and then those of COLUMNS."""
    clean = photographs.photograph(name)
    noisy = photographs.with_noise(clean, levels)
    trials: list[Iterable[Pixels]] = [
        [filtered(noisy, "truegauss:adaptive")],
        [filtered(noisy, "truegauss:adaptive", mode="select")],
        (exact.gaussian(noisy, 0.3 * 1.07**i) for i in range(40)),
        (filtered(noisy, "gegl:noise-reduction", iterations=i) for i in range(1, 33)),
        (filtered(noisy, "gegl:denoise-dct", sigma=levels * i / 10) for i in range(6, 16)),
    ]
    return [photographs.estimated_noise(noisy), *(peak(clean, results) for results in trials)]


def all_scores(cases: list[tuple[str, int]]) -> list[list[float]]:
    return [scores(*case) for case in cases]


def main(session: Session) -> None:
    subprocess.run(
        ["ninja", "--quiet", "-C", os.environ["TRUEGAUSS_BUILD"], photographs.ESTIMATE], check=True
    )
    cases = list(itertools.product(photographs.NAMES, LEVELS))
    table = call_in_gimp(session, all_scores, cases)
    rows = [
        [*case, f"{estimate:.1f}", *(f"{psnr:.2f}" for psnr in psnrs)]
        for case, (estimate, *psnrs) in zip(cases, table)
    ]
    rows.append(["mean", "", "", *(f"{psnr:.2f}" for psnr in np.mean(table, axis=0)[1:])])
    print_table("PSNR in dB", ["photograph", "noise", "estimate", *COLUMNS], rows)


if __name__ == "__main__":
    with Session() as one_session:
        main(one_session)
