"""truegauss-batch on a folder of photographs, against `vips gaussblur` and a plain GIMP script.

TRUEGAUSS_OTHER_BATCH may name another version's command, which then takes part too."""

import os
import resource
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import numpy as np
from automation.session import Session, program
from PIL import Image
from skimage import data
from support import exact
from timing import print_table, require

BATCH = Path(os.environ["TRUEGAUSS_BUILD"], "plugins/batch/truegauss-batch")
NAMES = [f"{number}.jpg" for number in range(8)]
SIGMA = 5
ROUNDS = 3
# The part of each result that is checked, and with it the pixels that reach into it.
CHECKED = np.s_[1400:1600, 1900:2100]
MARGIN = 10 * SIGMA

SCRIPT = """
(define (blur name)
  (let ((image (car (gimp-file-load RUN-NONINTERACTIVE (string-append "in/" name)))))
    (plug-in-truegauss-blur #:run-mode RUN-NONINTERACTIVE #:image image
                            #:drawables (car (gimp-image-get-layers image))
                            #:sigma-x {sigma} #:sigma-y {sigma} #:space "perceptual")
    (file-jpeg-export #:run-mode RUN-NONINTERACTIVE #:image image
                      #:file (string-append "out/" name) #:quality 0.95)
    (gimp-image-delete image)))
(for-each blur '({names}))
""".format(sigma=SIGMA, names=" ".join(f'"{name}"' for name in NAMES))


def write_photographs() -> None:
    """12 megapixels each, with a sensor's noise."""
    os.mkdir("in")
    large = np.asarray(Image.fromarray(data.astronaut()).resize((4000, 3000)), "i2")
    noisy = large + np.random.default_rng(0).integers(-6, 7, large.shape, "i2")
    for index, name in enumerate(NAMES):
        pixels = np.roll(noisy.clip(0, 255).astype("u1"), 300 * index, axis=1)
        Image.fromarray(pixels).save(f"in/{name}", quality=92)


def check_and_remove_results(title: str) -> None:
    around = tuple(slice(part.start - MARGIN, part.stop + MARGIN) for part in CHECKED)
    for name in NAMES:
        source, result = (np.asarray(Image.open(f"{each}/{name}")) for each in ("in", "out"))
        expected = exact.gaussian(source[around] / 1, SIGMA, SIGMA)[MARGIN:-MARGIN, MARGIN:-MARGIN]
        error = np.abs(result[CHECKED] - expected).mean()
        require(error < 1, f"{title}: {name} is {error:.1f} levels from the Gaussian")
        os.remove(f"out/{name}")


def processor_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def contenders(session: Session) -> dict[str, Callable[[], object]]:
    def batch(command: Path, *options: str) -> None:
        blur = ["blur", "--sigma", SIGMA, "--space", "perceptual", "--quiet", *options]
        inputs = [f"in/{name}" for name in NAMES]
        run = session.run(command, *blur, *inputs, "-o", "out", check=True)
        require(not run.stderr, run.stderr)

    def vips(name: str) -> None:
        # Its default cuts the kernel off at a fifth of its height, and its integer weights
        # darken the picture if the kernel is much longer than this.
        blur = [program("vips"), "gaussblur", f"in/{name}", f"out/{name}[Q=95]", SIGMA]
        session.run(*blur, "--min-ampl", "0.05", check=True)

    def vips_on_each() -> None:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(vips, NAMES))

    runs: dict[str, Callable[[], object]] = {
        "`truegauss-batch`": lambda: batch(BATCH),
        "`truegauss-batch --jobs 1`": lambda: batch(BATCH, "--jobs", "1"),
        "a Script-Fu loop in one GIMP": lambda: session.script_fu(SCRIPT, check=True),
        "`vips gaussblur`, one for each core": vips_on_each,
    }
    if other := os.environ.get("TRUEGAUSS_OTHER_BATCH"):
        runs["the other version"] = lambda: batch(Path(other))
    return runs


def main(session: Session) -> None:
    # A user's shell does not have the setting with which tests speed GIMP up.
    del session.environment["BABL_LUT"]
    os.chdir(session.home)
    write_photographs()
    os.mkdir("out")
    # The first start of a profile queries the plug-in.
    session.script_fu("()")
    runs = contenders(session)
    seconds: dict[str, list[tuple[float, float]]] = {title: [] for title in runs}
    for _ in range(ROUNDS):
        for title, run in runs.items():
            start, used = time.perf_counter(), processor_seconds()
            run()
            seconds[title].append((time.perf_counter() - start, processor_seconds() - used))
            check_and_remove_results(title)

    medians = {title: [median(each) for each in zip(*pairs)] for title, pairs in seconds.items()}
    ours = next(iter(medians.values()))[0]
    print_table(
        f"Eight JPEGs of 4000 × 3000, σ = {SIGMA}",
        ["", "seconds", "over `truegauss-batch`", "processor seconds"],
        (
            [title, f"{wall:.1f}", f"{wall / ours:.2f}", f"{used:.1f}"]
            for title, (wall, used) in medians.items()
        ),
    )


if __name__ == "__main__":
    with Session() as started:
        main(started)
