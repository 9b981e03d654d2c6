"""ExifTool, kept running, since it takes longer to start than to read a file."""

import json
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

from ..messages import Failure


class ExifTool:
    """Paths must be absolute, and have only printable characters."""

    def __init__(self) -> None:
        self._program = shutil.which("exiftool")
        self._process: subprocess.Popen[bytes] | None = None
        self.is_installed = self._program is not None
        if self.is_installed:
            self._running()

    def _running(self) -> subprocess.Popen[bytes]:
        if not self._process or self._process.poll() is not None:
            # The user's own configuration could rename tags.
            self._process = subprocess.Popen(
                [str(self._program), "-config", "", "-stay_open", "True", "-@", "-"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
            )
        return self._process

    def _run(self, *words: object) -> bytes:
        process = self._running()
        assert process.stdin and process.stdout
        lines = ["-charset", "filename=utf8", "-api", "LargeFileSupport=1", *words, "-execute"]
        process.stdin.write("".join(f"{line}\n" for line in lines).encode())
        process.stdin.flush()
        printed: list[bytes] = []
        while line := process.stdout.readline():
            if line.rstrip() == b"{ready}":
                return b"".join(printed)
            printed.append(line)
        raise Failure("ExifTool ended")

    def read(self, path: Path) -> dict[str, list[str]]:
        """The values of each Family:Group:Name, such as EXIF:GPS:GPSLatitude."""
        printed = self._run("-json", "-duplicates", "-unknown", "-n", "-e", "-G0:1:4", path)
        found: dict[str, list[str]] = {}
        for key, value in json.loads(printed, parse_float=str, parse_int=str)[0].items():
            *groups, name = (part for part in key.split(":") if not _is_copy_number(part))
            if groups:
                values = found.setdefault(f"{groups[0]}:{groups[-1]}:{name}", [])
                values += map(str, value if isinstance(value, list) else [value])
        return found

    def copy(self, source: Path, target: Path, assignments: list[str]) -> None:
        # With -m, a quirk in a camera's notes does not keep everything else from being written.
        self._run("-m", "-n", "-overwrite_original", "-tagsFromFile", source, *assignments, target)

    def close(self) -> None:
        """ExifTool would outlive the end of its input."""
        if self._process:
            with suppress(OSError):
                self._process.communicate(b"-stay_open\nFalse\n")


def _is_copy_number(part: str) -> bool:
    return part.startswith("Copy") and part[4:].isdigit()
