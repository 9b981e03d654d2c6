"""A file, loaded into GIMP and held against what the reader finds in it."""

from pathlib import Path

from .checks import loading
from .child import Ended
from .contents import Contents, by_size
from .gimp import Gimp
from .messages import Failure, _
from .reader import Reader


def _absolute(path: Path) -> Path:
    """GIO would shorten link/../a.png to a.png, which is another file. The name itself stays,
    since GIMP chooses the loader by it."""
    return path.parent.resolve() / path.name


class Picture:
    """`source` is what the file holds, `loaded` what GIMP made of it, and `losses` the difference.
    Raises `Failure` or `OSError` if GIMP cannot read the file, or misreads it."""

    def __init__(self, path: Path, gimp: Gimp, reader: Reader) -> None:
        if path.exists() and not path.is_file():
            raise Failure(_("It is not a file."))
        with path.open("rb") as file:
            if not file.read(1):
                raise Failure(_("The file is empty."))
        path = self.path = _absolute(path)
        self.source = reader.read(path, quick=True)
        gimp.ask("ready")
        gimp.new_output()  # What was printed so far is not about this file.
        try:
            load(gimp, path, self.source)
        except Ended:
            raise
        except Failure as error:
            raise loading.why_unreadable(self.source, str(error)) from error
        messages = gimp.new_messages()
        self.loaded = survey(gimp, self.source.page_count > 1, self.source)
        is_in_doubt = messages or not loading.is_faithful(self.source, self.loaded)
        if self.source.is_glance and is_in_doubt:
            self.source = reader.read(path, self.source.marks)
        loading.check_whole(self.source, messages)

        self.losses = self._loading_losses(path, reader)
        if reason := loading.unchecked(self.source):
            # Nothing else tells whether GIMP's messages are chatter.
            self.losses += [reason, *messages]

    def _loading_losses(self, path: Path, reader: Reader) -> list[str]:
        if self.source.orientation > 1 and not loading.is_faithful(self.source, self.loaded):
            unturned = reader.read(path, self.source.marks, turn=False)
            if loading.is_faithful(unturned, self.loaded):
                return [_("GIMP did not turn it as its Exif orientation says.")]
        return loading.losses(self.source, self.loaded)


def load(gimp: Gimp, path: Path, found: Contents) -> None:
    details = {"format": found.format, "disposals": found.disposals, "previews": found.previews}
    gimp.ask("load", path=path, **details)


def survey(gimp: Gimp, as_pages: bool, source: Contents) -> Contents:
    found = Contents.from_json(gimp.ask("survey", as_pages=as_pages, marks=source.marks))
    if source.format == "ico":
        found.pages = by_size(found.pages)
    return found
