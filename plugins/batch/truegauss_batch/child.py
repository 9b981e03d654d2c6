"""A process that answers requests, one line of JSON each."""

import json
import os
import signal
import subprocess
import tempfile
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, is_dataclass
from typing import IO, Any

from .messages import Failure, Refusal

_SECONDS_TO_QUIT = 30


class Ended(Failure):
    """The process crashed, or was killed."""


class Stopped(BaseException):
    """The run is being ended."""


def _encode(message: object) -> str:
    def plain(value: object) -> object:
        return asdict(value) if is_dataclass(value) and not isinstance(value, type) else str(value)

    return json.dumps(message, default=plain)


def answers(server: object, requests: IO[str]) -> Iterator[str]:
    """The child's side: a request calls the server's method of that name."""
    while line := requests.readline():
        request, details = json.loads(line)
        try:
            yield _encode(["done", getattr(server, request)(**details)])
        except Exception as error:
            yield _encode(["refused" if isinstance(error, Refusal) else "failed", str(error)])


class Child:
    """Starts at the first request, and again at the next if it has died. One thread uses it, but
    any may call `stop`."""

    _requests: IO[str]
    _answers: IO[str]

    def __init__(self) -> None:
        self._process: subprocess.Popen[str] | None = None
        self._lock = threading.Lock()
        self._is_stopped = False
        self._log = tempfile.TemporaryFile("ab+")
        self._log_read = 0

    def _launch(self) -> subprocess.Popen[str]:
        """Calls `_spawn`, and sets `_requests` and `_answers`."""
        raise NotImplementedError

    def _obituary(self) -> str:
        raise NotImplementedError

    def _spawn(self, command: list[str], **options: Any) -> subprocess.Popen[str]:
        # Ctrl-C must reach only us, and `_kill` ends the child and its own children as one group.
        return subprocess.Popen(
            command, stderr=self._log, encoding="ascii", start_new_session=True, **options
        )

    def _kill(self) -> None:
        if self._process and self._process.returncode is None:
            with suppress(ProcessLookupError):
                if hasattr(os, "killpg"):
                    os.killpg(self._process.pid, signal.SIGKILL)
                else:
                    self._process.kill()

    def start(self) -> None:
        """Does not wait for the process to be ready."""
        with self._lock:
            if self._is_stopped:
                raise Stopped
            if not self._process:
                self._process = self._launch()

    def ask(self, request: str, **details: object) -> Any:
        self.start()
        line = ""
        try:
            with suppress(ConnectionError):
                print(_encode([request, details]), file=self._requests, flush=True)
                line = self._answers.readline()
        finally:
            # When interrupted too: it must not be writing a draft while that is being removed.
            if not line.endswith("\n"):
                self.close(patience=0)
        if self._is_stopped:
            raise Stopped
        if not line.endswith("\n"):
            raise Ended(self._obituary())
        outcome, answer = json.loads(line)
        if outcome != "done":
            raise (Refusal if outcome == "refused" else Failure)(answer)
        return answer

    def new_output(self) -> str:
        """What the process and its children have printed since the last call."""
        self._log.seek(self._log_read)
        printed = self._log.read()
        self._log_read += len(printed)
        return printed.decode(errors="replace")

    def stop(self) -> None:
        """Kills the process. The request under way, and every later one, raises `Stopped`."""
        with self._lock:
            self._is_stopped = True
            self._kill()

    def close(self, patience: float = _SECONDS_TO_QUIT) -> None:
        """Ends the requests, at which an idle process quits. Kills it after `patience` seconds."""
        if not self._process:
            return
        try:
            for stream in (self._requests, self._answers):
                with suppress(ConnectionError):
                    stream.close()
            with suppress(subprocess.TimeoutExpired):
                if patience:
                    self._process.wait(patience)
        finally:
            with self._lock:
                self._kill()
                self._process.wait()
                self._process = None
