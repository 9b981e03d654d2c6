"""What every benchmark shares: taking turns, medians, and Markdown tables."""

import statistics
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

Key = TypeVar("Key")

# A trial runs once, and returns the seconds that its timed part took.
Trial = Callable[[], float]


def timed(action: Callable[[], object]) -> Trial:
    def trial() -> float:
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    return trial


def checked(trial: Trial, check: Callable[[], object]) -> Trial:
    """Calls `check`, which raises if the work was not done, after the first run."""
    pending = [check]

    def run() -> float:
        seconds = trial()
        if pending:
            pending.pop()()
        return seconds

    return run


def require(holds: object, complaint: str) -> None:
    if not holds:
        raise RuntimeError(complaint)


def median_ms(trials: Mapping[Key, Trial], rounds: int = 15, budget: float = 3) -> dict[Key, float]:
    """The trials take turns, so that a busy moment slows them alike. One that has used `budget`
    seconds sits out the remaining rounds."""
    seconds: dict[Key, list[float]] = {key: [] for key in trials}
    for _ in range(rounds):
        for key, trial in trials.items():
            if sum(seconds[key]) < budget:
                seconds[key].append(trial())
    return {key: 1000 * statistics.median(times) for key, times in seconds.items()}


def figure(value: float) -> str:
    """Whole from 100 up, and below that with one decimal."""
    return f"{value:.0f}" if value >= 100 else f"{value:.1f}"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(map(str, row)), "|", flush=True)
