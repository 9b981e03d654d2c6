"""The gradient magnitude of 4000 × 3000 floats, against SciPy's: bench/run derivative

Both write to an array that exists. SciPy has one thread, so ours is timed on one too. It cuts its
kernels at 4σ, which is the difference that even `dct` shows.
"""

import native
import numpy as np
from scipy import ndimage
from timing import Trial, checked, figure, median_ms, print_table, require, timed

METHODS = ["auto", "fir", "dct", "vyv", "discrete"]
SIGMAS = [1, 2, 3, 5, 20, 100, 500]


def against_scipy(source: native.Image, name: str) -> None:
    target = native.blank(source.shape)
    # SciPy gets each channel as an array of its own, on which it is fastest.
    planes = np.ascontiguousarray(source.transpose(2, 0, 1))
    expected = native.blank(planes.shape)

    def by_scipy() -> None:
        for plane, output in zip(planes, expected):
            ndimage.gaussian_gradient_magnitude(plane, 5, output)

    trials = {("scipy", 1): timed(by_scipy)} | {
        (method, threads): native.gradient(method, 5, source, target, threads)
        for method in METHODS
        for threads in (0, 1)
    }
    ms = median_ms(trials, budget=1.5)
    scipy = ms["scipy", 1]
    rows = [["scipy.ndimage", figure(scipy), "1.0", figure(scipy), "1.0", ""]]
    for method in METHODS:
        target[...] = np.nan
        trials[method, 0]()
        difference = np.abs(target.transpose(2, 0, 1) - expected).max() / expected.max()
        require(difference < 0.05, f"{method} has not found the gradient")
        times = [figure(x) for t in (0, 1) for x in (ms[method, t], scipy / ms[method, t])]
        rows.append([f"`{method}`", *times, f"{difference:.1e}"])
    header = ["", "ms", "× SciPy", "ms on one thread", "× SciPy", "difference / peak"]
    print_table(f"Gradient magnitude at σ = 5, {name}", header, rows)


def over_sigma(source: native.Image) -> None:
    target = native.blank(source.shape)

    def trial(sigma: float) -> Trial:
        def check() -> None:
            slopes = np.gradient(native.exact(sigma, source, native.MIRROR)[..., 0])
            expected = np.hypot(*slopes)
            # Differences of neighbors flatten the steepest slopes at a small σ.
            error = np.abs(target[..., 0] - expected).max() / expected.max()
            require(error < 0.3, f"the gradient at σ = {sigma} is off by {error} of its peak")

        return checked(native.gradient("auto", sigma, source, target), check)

    ms = median_ms({sigma: trial(sigma) for sigma in SIGMAS}, budget=1)
    print_table("`auto` on RGB", ["σ", *map(str, SIGMAS)], [["ms", *map(figure, ms.values())]])


def main() -> None:
    against_scipy(native.scene(channels=1), "gray")
    color = native.scene(channels=3)
    against_scipy(color, "RGB")
    over_sigma(color)


if __name__ == "__main__":
    main()
