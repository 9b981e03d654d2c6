"""Answers the requests of `reader.Reader`."""

import bz2
import gzip
import importlib
import lzma
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from ..child import answers
from ..contents import Contents, Point
from ..formats import format_of, has_frames, uncompressed
from . import tags
from .exiftool import ExifTool

_UNPACKERS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


@contextmanager
def _plain(path: Path) -> Iterator[Path]:
    """The file, or a copy if it is compressed or the libraries would read a pattern, a command or
    a second line into its name."""
    name = str(path)
    is_odd = not name.isprintable() or re.search(r"[?*|<>%]|\s$", name)
    if not is_odd and path == uncompressed(path):
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="truegauss-") as folder:
        copy = Path(folder, "copy." + re.sub(r"[^a-z0-9]", "", format_of(path)))
        with _UNPACKERS.get(path.suffix.lower(), open)(path, "rb") as old, open(copy, "wb") as new:
            shutil.copyfileobj(old, new)
        yield copy


def _read_pixels(path: Path, contents: Contents, marks: list[Point] | None, turn: int) -> None:
    try:
        if has_frames(contents.format):
            from .frames import read_frames

            contents.marks = marks or []
            read_frames(path, contents, turn or 1)
        elif contents.format == "ico":
            from .icons import read_icons

            contents.marks = marks or []
            read_icons(path, contents)
        else:
            from .pixels import read_pixels

            read_pixels(path, contents, marks, turn)
    except ImportError as error:
        is_pillows = has_frames(contents.format) or contents.format == "ico"
        library = "Pillow" if is_pillows else "OpenImageIO"
        contents.missing_readers.append("NumPy" if error.name == "numpy" else library)


class Server:
    def __init__(self, exiftool: ExifTool) -> None:
        self._exiftool = exiftool

    def prepare(self, formats: list[str]) -> None:
        with suppress(ImportError):
            importlib.import_module(".glance" if formats == ["jpeg"] else ".pixels", __package__)

    def read_tags(self, path: str) -> Contents:
        contents = Contents(format_of(Path(path)))
        if not self._exiftool.is_installed:
            contents.missing_readers.append("ExifTool")
            return contents
        with _plain(Path(path)) as plain:
            tags.describe(self._exiftool.read(plain), contents)
        return contents

    def read_pixels(
        self, path: str, found: dict[str, Any], marks: list[Point] | None, turn: bool, quick: bool
    ) -> Contents:
        """Adds to what `read_tags` found."""
        contents = Contents.from_json(found)
        orientation = contents.orientation if turn else 1
        with _plain(Path(path)) as plain:
            if quick and contents.format == "jpeg":
                with suppress(ImportError):
                    from .glance import glance

                    contents.marks = marks or []
                    glance(plain, contents, orientation)
            if not contents.pages:
                _read_pixels(plain, contents, marks, orientation)
        return contents

    def restore(self, source: str, draft: str, names: list[str]) -> None:
        """Copies tags, as far as ExifTool can write them in the draft's format."""
        if Path(draft) != uncompressed(Path(draft)):
            return
        with _plain(Path(source)) as old, _plain(Path(draft)) as new:
            self._exiftool.copy(old, new, tags.assignments(names, format_of(new)))
            if new != Path(draft):
                shutil.copyfile(new, draft)


def serve() -> None:
    # A library that prints must not garble the answers.
    channel = open(os.dup(sys.stdout.fileno()), "w", encoding="ascii")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    with closing(ExifTool()) as exiftool:
        for answer in answers(Server(exiftool), sys.stdin):
            print(answer, file=channel, flush=True)
