"""The small network of core/adaptive/model.c, with the derivatives that fitting it needs."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from .scenes import Pixels

INPUTS, HIDDEN, OUTPUTS = 41, 48, 8

# These are as in core/adaptive/model.c.
LEVEL_RANGE, MAGNITUDE_RANGE, OUTPUT_RANGE = (-7, 6), (-1, 6), (-6, 2.5)


class Weights(NamedTuple):
    """In the last row of each is what is added."""

    to_hidden: Pixels
    to_outputs: Pixels  # from the inputs, and then from the hidden units


def reference_of(levels: Pixels) -> Pixels:
    """The low quantile of brightness in the second octave. All else is relative to it."""
    return levels[:, 2, 0, 1]


def inputs_of(levels: Pixels) -> Pixels:
    reference = reference_of(levels)[:, None]
    relative = np.clip(levels.reshape(len(levels), -1) - reference, *LEVEL_RANGE)
    return np.hstack([relative, np.clip(reference + np.log2(255), *MAGNITUDE_RANGE)])


def _with_ones(*columns: Pixels) -> Pixels:
    return np.hstack([*columns, np.ones((len(columns[0]), 1), np.float32)])


def first_weights(random: Generator) -> Weights:
    to_hidden = random.normal(0, 0.1, (INPUTS + 1, HIDDEN)).astype(np.float32)
    return Weights(to_hidden, np.zeros((INPUTS + HIDDEN + 1, OUTPUTS), np.float32))


def run(weights: Weights, inputs: Pixels) -> tuple[Pixels, Pixels]:
    """The outputs, before they are held to their range, and the hidden units."""
    hidden = np.tanh(_with_ones(inputs) @ weights.to_hidden)
    return _with_ones(inputs, hidden) @ weights.to_outputs, hidden


def gradient(weights: Weights, inputs: Pixels, hidden: Pixels, by_output: Pixels) -> Weights:
    by_sum = by_output @ weights.to_outputs[INPUTS:-1].T * (1 - hidden**2)
    return Weights(_with_ones(inputs).T @ by_sum, _with_ones(inputs, hidden).T @ by_output)


def for_raw_inputs(weights: Weights, mean: Pixels, mixing: Pixels) -> Weights:
    """Turns those for `(inputs - mean) @ mixing` into those for the inputs."""
    results = [each.astype(float) for each in weights]
    for result in results:
        result[:INPUTS] = mixing @ result[:INPUTS]
        result[-1] -= mean @ result[:INPUTS]
    return Weights(*results)
