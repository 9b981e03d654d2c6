"""The process that reads files without GIMP. A decoder that crashes takes only that with it."""

import subprocess
import sys
from pathlib import Path

from .child import Child
from .contents import Contents, Point
from .formats import format_of
from .messages import Failure, _

_BOOTSTRAP = """
import sys
sys.path[0] = sys.argv[1]
from truegauss_batch.reading import server
server.serve()
"""


class Reader(Child):
    """Its requests are the methods of `reading.server.Server`."""

    def _launch(self) -> subprocess.Popen[str]:
        process = self._spawn(
            [sys.executable, "-B", "-c", _BOOTSTRAP, str(Path(__file__).parents[1])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert process.stdin and process.stdout
        self._requests, self._answers = process.stdin, process.stdout
        return process

    def _obituary(self) -> str:
        return _("The decoder crashed.")

    def read(self, path: Path, marks: list[Point] | None = None, turn: bool = True) -> Contents:
        """Finds the marks unless they are given. `turn` is whether to heed an Exif orientation."""
        try:
            return Contents.from_json(self.ask("read", path=path, marks=marks, turn=turn))
        except Failure as error:
            return Contents(format_of(path), complaint=str(error))
