"""Fits the noise model to simulated pictures, and writes core/adaptive/weights.c."""

import multiprocessing
import sys
from pathlib import Path

import numpy as np

from . import network
from .cases import RECIPES
from .losses import Losses
from .network import Weights
from .scenes import Pixels
from .trials import Trial, trial

ROUNDS, BATCH, RATE, DECAY = 12000, 128, 0.005, 0.08

# Each round adds this much to the survey's levels, in octaves, so that no fine difference decides.
JITTER = 0.02

# Inputs are mixed so that they vary alike, but no difference below this is magnified further.
FAINTEST_DIFFERENCE = 0.2


def fit(trials: list[Trial]) -> Weights:
    """By Adam (Kingma and Ba, 2015)."""
    levels, losses = np.array([each.levels for each in trials]), Losses(trials)
    raw, reference = network.inputs_of(levels), network.reference_of(levels)[:, None]
    mean = raw.mean(axis=0)
    variances, axes = np.linalg.eigh(np.cov(raw.T))
    mixing = (axes / np.sqrt(variances + FAINTEST_DIFFERENCE**2)).astype(np.float32)

    random = np.random.default_rng(0)
    weights = network.first_weights(random)
    means, squares = ([np.zeros_like(each) for each in weights] for _ in range(2))
    for step in range(1, ROUNDS + 1):
        chosen = random.integers(len(trials), size=BATCH)
        jitter = JITTER * random.standard_normal((BATCH, network.INPUTS), np.float32)
        inputs = ((raw[chosen] - mean + jitter) @ mixing).astype(np.float32)
        outputs, hidden = network.run(weights, inputs)
        held = np.clip(outputs, *network.OUTPUT_RANGE)
        by_output = losses(chosen, held + reference[chosen])[1] + 0.02 * (outputs - held)
        slopes = network.gradient(weights, inputs, hidden, by_output.astype(np.float32))
        rate = RATE * min(step / 100, 1) * (1 - step / ROUNDS)
        for values, slope, recent, square in zip(weights, slopes, means, squares, strict=True):
            recent += 0.1 * (slope - recent)
            square += 0.01 * (slope**2 - square)
            values[:-1] *= 1 - rate * DECAY
            values -= rate * recent / (np.sqrt(square / (1 - 0.99**step)) + 1e-6)
    return network.for_raw_inputs(weights, mean, mixing)


def _table(declaration: str, weights: Pixels) -> str:
    lines = []
    for unit in weights.T:
        numbers = [f"{number:7.4f}F" for number in unit]
        rows = (",".join(numbers[at : at + 10]) for at in range(0, len(numbers), 10))
        lines.append("    {" + ",\n     ".join(rows) + "},")
    return "\n".join([f"const float {declaration} = {{", *lines, "};"])


def source_of(weights: Weights) -> str:
    return f"""/* Written by tools/noise_model/fit.py. */
#include "model.h"

// clang-format off
{_table("tg_weights_to_hidden[TG_MODEL_HIDDEN][TG_MODEL_INPUTS + 1]", weights.to_hidden)}

{_table("tg_weights_to_outputs[TG_MODEL_OUTPUTS][TG_MODEL_UNITS + 1]", weights.to_outputs)}
// clang-format on
"""


def main() -> None:
    with multiprocessing.Pool() as pool:
        trials = [each for each in pool.map(trial, range(len(RECIPES))) if each]
    Path(sys.argv[1]).write_text(source_of(fit(trials)))


if __name__ == "__main__":
    main()
