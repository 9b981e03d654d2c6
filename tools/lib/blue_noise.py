"""Makes the dither's matrix of thresholds, by Ulichney's void-and-cluster method (1993).

Cells are ranked so that, at every rank, those below it are spread as evenly as possible. A cell's
crowding is the sum of a Gaussian over the cells that are set, on a torus, so that the matrix tiles.
"""

import hashlib
import math

SIDE, SIGMA, RADIUS = 64, 1.5, 7
CELLS = SIDE * SIDE
# Whole numbers, so that every machine breaks ties alike.
KERNEL = [
    (dx, dy, round(1e9 * math.exp(-(dx * dx + dy * dy) / (2 * SIGMA * SIGMA))))
    for dy in range(-RADIUS, RADIUS + 1)
    for dx in range(-RADIUS, RADIUS + 1)
]

HEAD = """\
/* Made by tools/regenerate, from tools/lib/blue_noise.py. */
#include "codec.h"

/* clang-format off */
const uint8_t tg_blue_noise[TG_DITHER_SIDE][TG_DITHER_SIDE] = {
"""


class Pattern:
    def __init__(self, cells: list[int]) -> None:
        self.ones: set[int] = set()
        self.zeros = set(range(CELLS))
        self.crowding = [0] * CELLS
        for cell in cells:
            self.flip(cell)

    def flip(self, cell: int) -> None:
        sign = -1 if cell in self.ones else 1
        self.ones ^= {cell}
        self.zeros ^= {cell}
        y, x = divmod(cell, SIDE)
        for dx, dy, weight in KERNEL:
            self.crowding[(y + dy) % SIDE * SIDE + (x + dx) % SIDE] += sign * weight

    def remove_tightest(self) -> int:
        cell = max(sorted(self.ones), key=self.crowding.__getitem__)
        self.flip(cell)
        return cell

    def fill_emptiest(self) -> int:
        cell = min(sorted(self.zeros), key=self.crowding.__getitem__)
        self.flip(cell)
        return cell


def _ranked_cells() -> list[int]:
    shuffled = sorted(range(CELLS), key=lambda cell: hashlib.sha256(b"%d" % cell).digest())
    start = Pattern(shuffled[: CELLS // 10])
    while start.remove_tightest() != start.fill_emptiest():
        pass
    thinned = Pattern(sorted(start.ones))
    below = [thinned.remove_tightest() for _ in range(len(start.ones))]
    return below[::-1] + [start.fill_emptiest() for _ in range(len(start.zeros))]


def source() -> str:
    thresholds = [0] * CELLS
    for rank, cell in enumerate(_ranked_cells()):
        thresholds[cell] = rank * 256 // CELLS
    lines = [
        ",".join(f"{value:3}" for value in thresholds[first : first + 16])
        for first in range(0, CELLS, 16)
    ]
    rows = [",\n   ".join(lines[first : first + SIDE // 16]) for first in range(0, len(lines), 4)]
    return HEAD + "".join(f"  {{{row}}},\n" for row in rows) + "};\n"
