"""Compares the pixels of two descriptions of what should be one picture."""

import math
from collections.abc import Callable, Iterator

from ..contents import Contents

# Beyond this mean difference, as a share of the range, two pictures are not the same one. Decoders
# of a lossy format stay well within it.
GROSS = 0.03

Curve = Callable[[float], float]


def unchanged(value: float) -> float:
    return value


def to_srgb(value: float) -> float:
    return 12.92 * value if value <= 0.0031308 else 1.055 * math.pow(value, 1 / 2.4) - 0.055


def to_linear(value: float) -> float:
    return value / 12.92 if value <= 0.04045 else math.pow((value + 0.055) / 1.055, 2.4)


def have_same_sizes(one: Contents, other: Contents) -> bool:
    pairs = zip(one.pages, other.pages)
    return all((a.width, a.height) == (b.width, b.height) for a, b in pairs)


def _samples(
    one: Contents, other: Contents, with_alpha: bool
) -> Iterator[list[tuple[float, float, float, bool]]]:
    """For each page: both numbers, how much of them is seen, and whether they are a color's."""
    for page, other_page in zip(one.pages, other.pages):
        samples = []
        for (*color, alpha), (*other_color, other_alpha) in zip(page.pixels, other_page.pixels):
            seen = min(alpha, other_alpha, 1) if with_alpha else float(min(alpha, other_alpha) >= 1)
            samples += [(a, b, seen, True) for a, b in zip(color, other_color) if seen > 0]
            if with_alpha:
                samples.append((alpha, other_alpha, 1, False))
        yield [each for each in samples if math.isfinite(each[0]) and math.isfinite(each[1])]


def difference(
    expected: Contents, found: Contents, curve: Curve = unchanged, with_alpha: bool = True
) -> tuple[float, float]:
    """The mean and the largest, of the worst page, as shares of the range of its numbers. `curve`
    turns expected colors into those that should be found. Without alpha, only opaque pixels count.
    """
    if not have_same_sizes(expected, found):
        return math.inf, math.inf
    mean = largest = 0.0
    for samples in _samples(expected, found, with_alpha):
        scale = 1.0
        if expected.sample_kind == found.sample_kind == "float":
            scale = max((abs(a) for a, _, _, is_color in samples if is_color), default=0) or 1
        errors = [
            abs(curve(a) - b) * seen / scale if is_color else abs(a - b)
            for a, b, seen, is_color in samples
        ]
        if errors:
            mean, largest = max(mean, sum(errors) / len(errors)), max(largest, *errors)
    return mean, largest


def rounding(*sides: Contents) -> float:
    """How far the same picture's numbers may be apart, when they are held in these ways."""

    def step(side: Contents) -> float:
        if side.sample_kind == "float":
            return 1e-3 if side.bits <= 16 else 1e-5
        # A TIFF's palette has 16 bits, which readers round to 8 in different ways.
        return 1.5 / (2.0 ** max(8, min(side.bits, 16)) - 1)

    return max(map(step, sides))


def rescaling(expected: Contents, found: Contents) -> tuple[float, float, float, float] | None:
    """If a rising straight line leads from one's numbers to the other's: the lowest, the highest,
    and what they became."""
    if not have_same_sizes(expected, found):
        return None
    pairs = [
        (a, b)
        for samples in _samples(expected, found, with_alpha=False)
        for a, b, _, _ in samples
    ]
    if not pairs:
        return None
    (low, new_low), (high, new_high) = min(pairs), max(pairs)
    if low == high:
        # One number fits any line, so there has to be another reason to believe in it.
        is_offset = expected.sample_kind == "signed" and new_low == new_high
        return (low, high, new_low, new_high) if is_offset else None
    if abs(new_low - low) + abs(new_high - high) <= rounding(expected, found) * (high - low):
        return None
    slope = (new_high - new_low) / (high - low)
    worst = max(abs(new_low + slope * (a - low) - b) for a, b in pairs)
    return (low, high, new_low, new_high) if worst < 0.01 * (new_high - new_low) else None
