"""The estimate of noise against the best level that one could type: bench/run noise

With TRUEGAUSS_POLYU set to the folder of that set's crops, real cameras' noise is measured too.
"""

import os
from collections.abc import Iterator

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from denoise import Pixels, filtered, peak
from support import exact, noises, polyu
from support.photographs import NAMES, photograph, psnr, with_noise
from timing import print_table

ADAPTIVE = "truegauss:adaptive"
WHITE_LEVELS, COARSE_LEVELS = [5, 10, 25], [8, 20]
STEP = 1.15


def best_given(noisy: Pixels, clean: Pixels) -> float:
    weakest = 0.7 * float(np.std(noisy - clean))
    return peak(clean, (filtered(noisy, ADAPTIVE, noise=weakest * STEP**i) for i in range(20)))


def coarse_cases(clean: Pixels, levels: int) -> Iterator[tuple[str, Pixels, Pixels]]:
    noisy, half = with_noise(clean, levels), np.s_[100:356, 100:356]
    if clean.shape[2] == 3:
        yield "demosaiced", noises.demosaiced(noisy, True), noises.demosaiced(clean, True)
    for quality in (75, 90):
        yield f"JPEG of quality {quality}", noises.compressed(noisy, quality), clean
    yield "enlarged twice", noises.resized(noisy[half], 2), noises.resized(clean[half], 2)


def simulated() -> dict[str, list[float]]:
    """By kind of noise, how far the estimate is ahead."""
    leads: dict[str, list[float]] = {}
    for clean in map(photograph, NAMES):
        for levels in WHITE_LEVELS:
            noisy = with_noise(clean, levels)
            ours, told = (filtered(noisy, ADAPTIVE, noise=n) for n in (0.0, levels / 255))
            leads.setdefault(f"white, {levels}", []).append(psnr(ours, clean) - psnr(told, clean))
        for levels in COARSE_LEVELS:
            for kind, pixels, truth in coarse_cases(clean, levels):
                noisy = noises.in_8_bits(pixels)
                lead = psnr(filtered(noisy, ADAPTIVE), truth) - best_given(noisy, truth)
                leads.setdefault(f"{kind}, {levels}", []).append(lead)
    return leads


def changes() -> list[float]:
    differences = (filtered(each, ADAPTIVE) - each for each in map(photograph, NAMES))
    return [255 * float(np.sqrt(np.mean(each**2))) for each in differences]


def real(folder: str) -> list[list[list[float]]]:
    def scores(noisy: Pixels, clean: Pixels) -> list[float]:
        gaussian = peak(clean, (exact.gaussian(noisy, 0.4 * STEP**i) for i in range(20)))
        ours = psnr(filtered(noisy, ADAPTIVE), clean)
        return [psnr(noisy, clean), gaussian, best_given(noisy, clean), ours]

    return [[scores(*polyu.pair(path)) for path in half] for half in polyu.halves(folder)]


def main(session: Session) -> None:
    print_table(
        "The default less the best given noise, or for white noise the true one, in dB",
        ["noise, and its level beforehand", "mean", "worst"],
        [
            [kind, f"{np.mean(leads):+.2f}", f"{min(leads):+.2f}"]
            for kind, leads in sorted(call_in_gimp(session, simulated).items())
        ],
    )
    row = [f"{change:.2f}" for change in call_in_gimp(session, changes)]
    print_table("The change of a photograph with no noise added, RMS in levels", NAMES, [row])
    if folder := os.environ.get("TRUEGAUSS_POLYU"):
        fitted, others = call_in_gimp(session, real, folder)
        halves = {"fitted scenes": fitted, "other scenes": others, "all": fitted + others}
        print_table(
            "The PolyU set, mean PSNR in dB",
            ["", "crops", "noisy", "best Gaussian", "best given noise", "default"],
            [
                [name, len(scores), *(f"{mean:.2f}" for mean in np.mean(scores, axis=0))]
                for name, scores in halves.items()
            ],
        )


if __name__ == "__main__":
    with Session() as one_session:
        main(one_session)
