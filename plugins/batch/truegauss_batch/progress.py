"""What a run prints: a line for each file, or on a terminal one line with the time left."""

import os
import sys
import threading
import time
import unicodedata

from .messages import _, say, shown
from .outputs import Job

# What a file costs whatever its size, in bytes of a compressed photograph.
_FIXED_COST = 2_000_000


def _cost(job: Job) -> int:
    return _FIXED_COST + job.size


def _clock(seconds: float) -> str:
    minutes, seconds = divmod(max(1, round(seconds)), 60)
    hours, minutes = divmod(minutes, 60)
    return f"{hours}:{minutes:02}:{seconds:02}" if hours else f"{minutes}:{seconds:02}"


def _fitted(text: str, columns: int) -> str:
    """Cut or padded to that width, so that it covers the line before and does not wrap."""
    kept = ""
    for character in text:
        width = 2 if unicodedata.east_asian_width(character) in "WF" else 1
        if width > columns:
            break
        kept, columns = kept + character, columns - width
    return kept + " " * columns


class Progress:
    """Any thread may call it."""

    def __init__(self, jobs: list[Job], is_quiet: bool) -> None:
        self._lock = threading.Lock()
        self._has_status = not is_quiet and sys.stderr.isatty()
        self._has_lines = not is_quiet and not self._has_status
        self._count, self._begun, self._done = len(jobs), 0, 0
        self._whole_cost, self._done_cost = sum(map(_cost, jobs)), 0
        self._start = time.monotonic()
        self._name = self._time_left = ""

    def _show(self, text: str) -> None:
        if self._has_status:
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
            print(f"\r{_fitted(text, columns - 1)}\r", end="", file=sys.stderr, flush=True)

    def _show_status(self) -> None:
        parts = [f"[{self._done}/{self._count}]", self._time_left, self._name]
        self._show("  ".join(filter(None, parts)))

    def begin(self, job: Job) -> None:
        with self._lock:
            if not self._begun:
                self._start = time.monotonic()
            self._begun, self._name = self._begun + 1, shown(job.source)
            if self._has_lines:
                targets = ", ".join(map(shown, job.targets))
                print(f"[{self._begun}/{self._count}] {self._name} → {targets}", file=sys.stderr)
            self._show_status()

    def end(self, job: Job, messages: list[str]) -> None:
        with self._lock:
            self._done, self._done_cost = self._done + 1, self._done_cost + _cost(job)
            spent = time.monotonic() - self._start
            left = spent * (self._whole_cost - self._done_cost) / self._done_cost
            self._time_left = _("about {time} left").format(time=_clock(left))
            self._show("")
            for message in messages:
                say(message)
            if self._done < self._count:
                self._show_status()

    def close(self) -> None:
        with self._lock:
            self._show("")
