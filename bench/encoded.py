"""`auto` on 8-bit samples in memory, beside OpenCV and libvips: bench/run encoded"""

import native
import numpy as np
import peers
from native import CLAMP, HEIGHT, MIRROR, WIDTH
from timing import figure, median_ms, print_table, require

SIGMAS = [0.8, 2, 3, 4, 5, 20]
# Each axis is off by at most half of this times 255 levels, so with rounding by under 1 in all.
TOLERANCE = 1.5e-3


def main() -> None:
    source = np.rint(255 * native.scene()).astype(np.uint8)
    floats = source.astype(np.float32)
    rows: dict[str, list[str]] = {}
    for sigma in SIGMAS:
        ours, opencv, vips = (np.ones_like(source) for _ in range(3))
        ms = median_ms(
            {
                "TrueGauss": native.blur_bytes("auto", sigma, TOLERANCE, source, ours),
                "OpenCV": native.blur_bytes("opencv", sigma, 0, source, opencv),
                "libvips": peers.vips_trial(sigma, source, vips),
            },
            rounds=9,
            budget=1,
        )
        exact = {edge: native.exact(sigma, floats, edge) for edge in (MIRROR, CLAMP)}
        for name, result, edge in zip(ms, (ours, opencv, vips), (MIRROR, MIRROR, CLAMP)):
            error = np.abs(result - exact[edge]).max()
            bound = 1 if name == "TrueGauss" else np.abs(floats - exact[edge]).max() / 2
            require(error < bound, f"{name} is {error} levels off at σ = {sigma}")
            rows.setdefault(name, []).append(f"{figure(ms[name])} ({error:.1f})")
    print_table(
        f"{WIDTH}×{HEIGHT} RGBA in 8 bits: ms (largest error in levels)",
        ["σ", *map(str, SIGMAS)],
        ([name, *cells] for name, cells in rows.items()),
    )


if __name__ == "__main__":
    main()
