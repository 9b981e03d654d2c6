"""Every method's time and error, and the two plots of docs/methods.md: bench/run methods

The plots are written to the build folder."""

import os
from pathlib import Path

import matplotlib
import native
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from native import HEIGHT, WIDTH
from support.suite import METHODS
from timing import figure, median_ms, print_table

SIGMAS = [2, 5, 20, 100, 500]
PLOTTED_SIGMA = 5
KS = {
    "sampled": [3, 4, 5],
    "box": [3, 4, 5],
    "ebox": [3, 4, 5],
    "sii": [3, 4, 5],
    "am": [3, 4, 5],
    "deriche": [2, 3, 4],
    "vyv": [3, 4, 5],
}
PLOTTED = ["auto", "fir", "integrated", "dct", "discrete", *KS]
# Rounding noise is drawn here.
FLOOR = 1e-7
COLORS = dict(zip(PLOTTED, ["black", *matplotlib.color_sequences["tab10"], "navy"]))


def new_axes(title: str, x_label: str) -> Axes:
    axes = Figure(figsize=(8, 4.8), layout="constrained").add_subplot()
    axes.set(title=title, xlabel=x_label, xscale="log", yscale="log")
    axes.set_ylabel(f"Largest error on a signal within ±1 (at least {FLOOR:g} is drawn)", size=9)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(alpha=0.3)
    return axes


def save(axes: Axes, name: str) -> None:
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    path = Path(os.environ["TRUEGAUSS_BUILD"], name)
    assert isinstance(axes.figure, Figure)
    axes.figure.savefig(path, dpi=110)
    print(f"\nWrote {path}")


def error_of(method: str, sigma: float, k: int = 0) -> float:
    return max(FLOOR, native.operator_error(method, sigma, k))


def print_times(source: native.Image, target: native.Image) -> None:
    trials = {}
    for sigma in SIGMAS:
        expected = native.samples(native.exact(sigma, source, native.MIRROR)).copy()
        for method in METHODS:
            blur = native.blur(method, sigma, source, target)
            trials[method, sigma] = native.verified(blur, source, target, expected, method)
    trials["memcpy", 0] = native.copy(source, target)
    ms = median_ms(trials, rounds=5, budget=0.6)
    rows = []
    for method in METHODS:
        times = [ms[method, sigma] for sigma in SIGMAS]
        summary = figure(max(times) / ms["memcpy", 0]), f"{max(times) / min(times):.2f}"
        error = f"{native.operator_error(method, PLOTTED_SIGMA):.1e}"
        rows.append([method, *map(figure, times), *summary, error])
    print_table(
        f"{WIDTH}×{HEIGHT} RGBA float, default K, in ms. memcpy takes {figure(ms['memcpy', 0])}.",
        ["σ", *map(str, SIGMAS), "slowest / memcpy", "slowest / fastest", "error at σ = 5"],
        rows,
    )


def plot_error_against_time(source: native.Image, target: native.Image) -> None:
    cases = [(method, k) for method in PLOTTED for k in KS.get(method, [0])]
    expected = native.samples(native.exact(PLOTTED_SIGMA, source, native.MIRROR))
    blurs = {(m, k): native.blur(m, PLOTTED_SIGMA, source, target, k) for m, k in cases}
    trials = {c: native.verified(t, source, target, expected, c[0]) for c, t in blurs.items()}
    ms = median_ms(trials, rounds=5)
    axes = new_axes(f"Error against time at σ = {PLOTTED_SIGMA}", f"ms for {WIDTH}×{HEIGHT} RGBA")
    axes.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" if f"{x:g}"[0] in "2357" else "")
    for method in PLOTTED:
        ks = KS.get(method, [0])
        points = {k: (ms[method, k], error_of(method, PLOTTED_SIGMA, k)) for k in ks}
        axes.plot(*zip(*points.values()), "o-", color=COLORS[method], label=method, linewidth=1)
        for k, point in points.items():
            label = str(k or method)
            axes.annotate(label, point, (5, 2), textcoords="offset points", size=8)
    save(axes, "methods-time.png")


def plot_error_against_sigma() -> None:
    sigmas = np.geomspace(1, 100, 60)
    axes = new_axes("Error against σ, at the default K", "σ in pixels")
    for method in PLOTTED:
        errors = [error_of(method, sigma) for sigma in sigmas]
        width = 2.5 if method == "auto" else 1.2
        axes.plot(sigmas, errors, color=COLORS[method], label=method, linewidth=width)
    save(axes, "methods-sigma.png")


if __name__ == "__main__":
    images = native.scene(), native.blank((HEIGHT, WIDTH, 4))
    print_times(*images)
    plot_error_against_time(*images)
    plot_error_against_sigma()
