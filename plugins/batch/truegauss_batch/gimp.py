"""A headless GIMP, with `worker` in it at the other end of a socket."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

from .filters import Argument, Filter
from .messages import Failure, _

# The same for every command: what the user typed travels as JSON, and never becomes code.
_BOOTSTRAP = """
import os, sys
sys.dont_write_bytecode = True
sys.path.insert(0, os.environ["TRUEGAUSS_BATCH_PATH"])
from truegauss_batch import worker
worker.serve(int(os.environ["TRUEGAUSS_BATCH_SOCKET"]))
"""
_SECONDS_TO_QUIT = 30


class CallingError(Failure):
    """The procedure refused its arguments, or this image. In the worker it is `pdb.Refusal`."""


class GimpEnded(Failure):
    """GIMP crashed, or was killed."""


def _console() -> str:
    for name in ("gimp-console-3", "gimp-console-3.0", "gimp-console"):
        if path := shutil.which(name):
            return path
    raise Failure(_("gimp-console was not found. Is GIMP 3 installed?"))


class Gimp:
    """Starts at the first request, and again at the next if it has died."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._log = tempfile.TemporaryFile("ab+")
        self._log_read = 0

    def _start(self) -> None:
        console = _console()
        ours, theirs = socket.socketpair()
        with ours, theirs:
            self._channel = ours.makefile("rw", encoding="ascii")
            self._process = subprocess.Popen(
                [console, "--no-interface", "--no-data", "--stack-trace-mode=never"]
                + ["--batch-interpreter=python-fu-eval", "--batch", _BOOTSTRAP, "--quit"],
                # Unless BABL_LUT is 0, each file's loader spends a second timing lookup tables.
                env={"BABL_LUT": "0"}
                | os.environ
                | {
                    "TRUEGAUSS_BATCH_PATH": str(Path(__file__).parents[1]),
                    "TRUEGAUSS_BATCH_SOCKET": str(theirs.fileno()),
                },
                stdin=subprocess.DEVNULL,
                stdout=self._log,
                stderr=self._log,
                pass_fds=[theirs.fileno()],
                # Ctrl-C must reach only us, and close() kills GIMP and its plug-ins as one group.
                start_new_session=True,
            )

    def ask(self, request: str, **details: object) -> Any:
        """Calls the method of that name in `worker.Worker`."""
        if not self._process:
            self._start()
        line = ""
        try:
            with suppress(ConnectionError):
                print(json.dumps([request, details], default=str), file=self._channel, flush=True)
                line = self._channel.readline()
        finally:
            # When interrupted too: GIMP must not be writing a draft while it is being removed.
            if not line:
                self.close(patience=0)
        if not line:
            # GLib's warnings, of which GIMP has several at every exit, begin with a parenthesis.
            last_words = re.findall(r"^[^(\s].*", self.new_output(), re.MULTILINE)[-3:]
            raise GimpEnded("\n".join([_("GIMP ended unexpectedly."), *last_words]))
        outcome, answer = json.loads(line)
        if outcome != "done":
            raise (CallingError if outcome == "refused" else Failure)(answer)
        return answer

    def new_output(self) -> str:
        """What GIMP and its plug-ins have printed since the last call."""
        self._log.seek(self._log_read)
        printed = self._log.read()
        self._log_read += len(printed)
        return printed.decode(errors="replace")

    def filters(self) -> list[Filter]:
        try:
            found = self.ask("filters")
        except GimpEnded as error:
            hint = _("This command needs GIMP 3 with its Python support.")
            raise Failure(f"{error}\n{hint}") from error
        if not found:
            raise Failure(_("GIMP does not find TrueGauss’s plug-in in any of its folders."))
        return [
            Filter(**each | {"arguments": [Argument.from_blurb(*row) for row in each["arguments"]]})
            for each in found
        ]

    def close(self, patience: float = _SECONDS_TO_QUIT) -> None:
        """Closes the socket, at which an idle GIMP quits, and kills it after `patience` seconds."""
        if not self._process:
            return
        process, self._process = self._process, None
        try:
            with suppress(ConnectionError):
                self._channel.close()
            with suppress(subprocess.TimeoutExpired):
                if patience:
                    process.wait(patience)
        finally:
            if process.returncode is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
