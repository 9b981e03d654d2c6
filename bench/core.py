"""`auto` on floats in memory beside other blurs, and as a GEGL operation: bench/run core"""

import os
from collections.abc import Callable
from functools import partial

import native
import peers
from native import CLAMP, HEIGHT, MIRROR, SIGMAS, WIDTH, Image
from timing import Trial, figure, median_ms, print_table, require

PREMULTIPLIED = "RaGaBaA float"
CONTENDERS: dict[str, Callable[[float, Image], peers.Contender]] = {
    "TrueGauss": partial(peers.in_memory, "auto"),
    "OpenCV": partial(peers.in_memory, "opencv"),
    "libvips": peers.vips,
    "SciPy": peers.scipy,
    "truegauss:blur": partial(peers.gegl, "truegauss:blur"),
    "gegl:gaussian-blur": partial(peers.gegl, "gegl:gaussian-blur"),
    "truegauss:blur, premultiplied": partial(peers.gegl, "truegauss:blur", encoding=PREMULTIPLIED),
    "gegl:gaussian-blur, premultiplied": partial(
        peers.gegl, "gegl:gaussian-blur", encoding=PREMULTIPLIED
    ),
}
# The time of these grows with σ. They are left out after a σ at which they took this long.
DROPPABLE, PATIENCE_MS = ("OpenCV", "libvips", "SciPy"), 2500
FINE_SIGMAS = [1.5, 2.5, 3, 3.5, 4, 4.5, 6, 8, 12]
SHAPE_SIGMAS, WIDER = [0.8, 5, 20], [4096, 4001]
HEADER = ["σ", *map(str, SIGMAS)]


def ratios(label: str, over: list[float], under: list[float]) -> list[str]:
    return [label, *(figure(a / b) for a, b in zip(over, under)), *"–" * (len(under) - len(over))]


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
        trials = {"memcpy": copy} | {name: one.trial for name, one in field.items()}
        times = median_ms(trials, budget=2)
        exact = {edge: native.exact(sigma, source, edge) for edge in (MIRROR, CLAMP)}
        for name, time in times.items():
            ms[name].append(time)
            cells[name].append(figure(time))
        for name, one in field.items():
            error = native.largest_error(one.result(), exact[one.boundary])
            unblurred = native.largest_error(source, exact[one.boundary])
            require(error < unblurred / 2, f"{name} has not blurred by σ = {sigma}")
            cells[name][-1] += f" ({error:.0e})"

    rows = [[name, *row, *"–" * (len(SIGMAS) - len(row))] for name, row in cells.items()]
    rows += [
        ratios("TrueGauss / memcpy", ms["TrueGauss"], ms["memcpy"]),
        ratios("OpenCV / TrueGauss", ms["OpenCV"], ms["TrueGauss"]),
        ratios("GEGL’s / our operation", ms["gegl:gaussian-blur"], ms["truegauss:blur"]),
        ratios(
            "the same, premultiplied",
            ms["gegl:gaussian-blur, premultiplied"],
            ms["truegauss:blur, premultiplied"],
        ),
    ]
    print_table(f"{WIDTH}×{HEIGHT} RGBA float: ms (largest error on 0…1)", HEADER, rows)


def other_shapes() -> None:
    images = {"usual": native.scene(), "gray": native.scene(channels=1)}
    images |= {str(width): native.scene(width) for width in WIDER}
    targets = {name: native.blank(image.shape) for name, image in images.items()}
    rows: dict[str, list[str]] = {}
    for sigma in SHAPE_SIGMAS:
        expected = {
            name: native.samples(native.exact(sigma, image, MIRROR)).copy()
            for name, image in images.items()
        }

        def blur(method: str, shape: str, instruction_set: str = "") -> Trial:
            ends = images[shape], targets[shape]
            trial = native.verified(
                native.blur(method, sigma, *ends), *ends, expected[shape], method
            )

            def capped() -> float:
                os.environ["TRUEGAUSS_ISA"] = instruction_set
                return trial()

            return capped

        trials = {shape: blur("auto", shape) for shape in images}
        trials |= {name: blur("auto", "usual", name) for name in ("avx2", "baseline")}
        trials |= {"opencv": blur("opencv", "usual"), "opencv gray": blur("opencv", "gray")}
        ms = median_ms(trials, rounds=7, budget=1)
        for label, theirs, ours in [
            ("OpenCV / TrueGauss, one channel", "opencv gray", "gray"),
            ("OpenCV / TrueGauss held to AVX2", "opencv", "avx2"),
            ("OpenCV / TrueGauss held to SSE2", "opencv", "baseline"),
        ]:
            rows.setdefault(label, []).append(figure(ms[theirs] / ms[ours]))
        for width in WIDER:
            per_pixel = ms[str(width)] / width / (ms["usual"] / WIDTH)
            rows.setdefault(f"width {width} / {WIDTH}, per pixel", []).append(f"{per_pixel:.2f}")
    header = ["σ", *map(str, SHAPE_SIGMAS)]
    print_table("Ratios of time", header, ([label, *row] for label, row in rows.items()))


def sweep() -> None:
    source = native.scene()
    target = native.blank(source.shape)
    cells = []
    for sigma in FINE_SIGMAS:
        blur = native.blur("auto", sigma, source, target)
        ms = median_ms({"copy": native.copy(source, target), "blur": blur}, rounds=9)
        error = native.largest_error(target, native.exact(sigma, source, MIRROR))
        require(error < 1e-4, f"the blur at σ = {sigma} is not within its tolerance")
        cells.append(figure(ms["blur"] / ms["copy"]))
    print_table("In finer steps", ["σ", *map(str, FINE_SIGMAS)], [["TrueGauss / memcpy", *cells]])


if __name__ == "__main__":
    against_peers()
    sweep()
    other_shapes()
