"""`auto` on floats in memory beside other blurs, and as a GEGL operation: bench/run core"""

import os
from collections.abc import Callable
from functools import partial

import native
import peers
from native import CLAMP, HEIGHT, MIRROR, SIGMAS, WIDTH, Image
from timing import Trial, figure, median_ms, print_table

CONTENDERS: dict[str, Callable[[float, Image], peers.Contender]] = {
    "TrueGauss": partial(peers.in_memory, "auto"),
    "OpenCV": partial(peers.in_memory, "opencv"),
    "libvips": peers.vips,
    "SciPy": peers.scipy,
    "truegauss:blur": partial(peers.gegl, "truegauss:blur"),
    "gegl:gaussian-blur": partial(peers.gegl, "gegl:gaussian-blur"),
}
# The time of these grows with σ. They are left out after a σ at which they took this long.
DROPPABLE, PATIENCE_MS = ("libvips", "SciPy"), 5000
FINE_SIGMAS = [1.5, 2.5, 3, 3.5, 4, 4.5, 6, 8, 12]
HEADER = ["σ", *map(str, SIGMAS)]


def ratios(label: str, over: list[float], under: list[float]) -> list[str]:
    return [label, *(figure(a / b) for a, b in zip(over, under))]


def against_peers() -> None:
    source = native.scene()
    copy = native.copy(source, native.blank(source.shape))
    ms: dict[str, list[float]] = {name: [] for name in ["memcpy", *CONTENDERS]}
    cells: dict[str, list[str]] = {name: [] for name in ms}
    for sigma in SIGMAS:
        field = {
            name: make(sigma, source)
            for name, make in CONTENDERS.items()
            if name not in DROPPABLE or max(ms[name], default=0) < PATIENCE_MS
        }
        times = median_ms({"memcpy": copy} | {name: one.trial for name, one in field.items()})
        exact = {edge: native.exact(sigma, source, edge) for edge in (MIRROR, CLAMP)}
        for name, time in times.items():
            ms[name].append(time)
            cells[name].append(figure(time))
        for name, one in field.items():
            cells[name][-1] += f" ({native.largest_error(one.result(), exact[one.boundary]):.0e})"

    rows = [[name, *row, *"–" * (len(SIGMAS) - len(row))] for name, row in cells.items()]
    rows += [
        ratios("TrueGauss / memcpy", ms["TrueGauss"], ms["memcpy"]),
        ratios("OpenCV / TrueGauss", ms["OpenCV"], ms["TrueGauss"]),
        ratios("GEGL’s / our operation", ms["gegl:gaussian-blur"], ms["truegauss:blur"]),
    ]
    print_table(f"{WIDTH}×{HEIGHT} RGBA float: ms (largest error on 0…1)", HEADER, rows)


def auto(sigma: float, source: Image, instruction_set: str = "") -> Trial:
    trial = native.blur("auto", sigma, source, native.blank(source.shape))

    def capped() -> float:
        os.environ["TRUEGAUSS_ISA"] = instruction_set
        return trial()

    return capped


def other_shapes() -> None:
    usual, gray = native.scene(), native.scene(channels=1)
    wider = {width: native.scene(width) for width in (4096, 4001)}
    rows: dict[str, list[str]] = {}
    for sigma in SIGMAS:
        trials = {"usual": auto(sigma, usual), "gray": auto(sigma, gray)}
        trials |= {name: auto(sigma, usual, name) for name in ("avx2", "baseline")}
        trials |= {str(width): auto(sigma, image) for width, image in wider.items()}
        # OpenCV only gets slower from there, by minutes.
        if sigma <= 100:
            trials["opencv"] = peers.in_memory("opencv", sigma, usual).trial
            trials["opencv gray"] = peers.in_memory("opencv", sigma, gray).trial
        ms = median_ms(trials)
        for label, theirs, ours in [
            ("OpenCV / TrueGauss, one channel", "opencv gray", "gray"),
            ("OpenCV / TrueGauss held to AVX2", "opencv", "avx2"),
            ("OpenCV / TrueGauss held to SSE2", "opencv", "baseline"),
        ]:
            cell = figure(ms[theirs] / ms[ours]) if theirs in ms else "–"
            rows.setdefault(label, []).append(cell)
        for width in wider:
            per_pixel = ms[str(width)] / width / (ms["usual"] / WIDTH)
            rows.setdefault(f"width {width} / {WIDTH}, per pixel", []).append(f"{per_pixel:.2f}")
    print_table("Ratios of time", HEADER, ([label, *row] for label, row in rows.items()))


def sweep() -> None:
    source = native.scene()
    target = native.blank(source.shape)
    cells = []
    for sigma in FINE_SIGMAS:
        blur = native.blur("auto", sigma, source, target)
        ms = median_ms({"copy": native.copy(source, target), "blur": blur}, rounds=9)
        if not native.largest_error(target, native.exact(sigma, source, MIRROR)) < 1e-4:
            raise RuntimeError(f"the blur at σ = {sigma} is not within its tolerance")
        cells.append(figure(ms["blur"] / ms["copy"]))
    print_table("In finer steps", ["σ", *map(str, FINE_SIGMAS)], [["TrueGauss / memcpy", *cells]])


if __name__ == "__main__":
    against_peers()
    sweep()
    other_shapes()
