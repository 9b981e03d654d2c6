"""The process that reads files without GIMP. A decoder that crashes takes only that with it."""

import subprocess
import sys
from contextlib import suppress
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
        return _("The program that checks the files ended unexpectedly.")

    def read(self, path: Path, marks: list[Point] | None = None, turn: bool = True) -> Contents:
        """Finds the marks unless they are given. `turn` is whether to heed an Exif orientation."""
        contents = Contents(format_of(path))
        # In two steps, so that the tags outlast a decoder's crash.
        with suppress(Failure):
            found = self.ask("read_tags", path=path)
            contents = Contents.from_json(found)
            found = self.ask("read_pixels", path=path, found=found, marks=marks, turn=turn)
            contents = Contents.from_json(found)
        return contents
