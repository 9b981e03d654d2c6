"""A filtered image, exported and read back."""

from dataclasses import replace
from pathlib import Path

from .checks import loading, writing
from .child import Ended
from .contents import PROFILE_TAG, RESOLUTION_NAMES, Contents, is_of_later_page
from .formats import format_of, has_frames, has_layers
from .gimp import Gimp
from .messages import Failure, _
from .picture import Picture, load, survey
from .reader import Reader

_RESOLUTION_TAGS = [f"IFD0:{name}" for name in RESOLUTION_NAMES]


class Draft:
    def __init__(
        self, path: Path, picture: Picture, as_pages: bool, gimp: Gimp, reader: Reader
    ) -> None:
        """With `as_pages`, the image's layers are pages or frames."""
        self._path, self._format = path, format_of(path)
        self._picture, self._source, self._as_pages = picture, picture.source, as_pages
        self._gimp, self._reader = gimp, reader

    def write(self, quality: int | None) -> list[str]:
        """Returns what the file lacks."""
        source, loaded, losses = self._source, self._picture.loaded, []
        is_animated = self._as_pages and has_frames(self._format)
        filtered = survey(self._gimp, self._as_pages, source)
        if has_layers(self._format) and filtered.live_layer_count < loaded.live_layer_count:
            losses.append(_("Its text or vector layers became pixels; --editable keeps them."))

        # GIMP 3.0 would convert a PSD's numbers to sRGB, and yet attach the profile. Only its
        # loader's opposite fault makes up for that.
        is_new_psd = self._format == "psd" != source.format
        moves_profile = is_new_psd and PROFILE_TAG in source.tags and not filtered.is_linear
        if moves_profile:
            self._gimp.ask("drop_profile")
        plays = (source.plays if source.pages else 0) if is_animated else None
        self._gimp.ask("save", path=self._path, quality=quality, plays=plays)

        if self._format == "xcf":
            draft = writing.as_xcf(source, filtered)
        else:
            draft = self._read_and_restore(moves_profile)
        if draft.is_glance and writing.picture_losses(source, filtered, draft):
            draft = self._reader.read(self._path, source.marks)
        if reason := loading.unchecked(draft):
            losses += [reason, *self._gimp.new_messages()]
            draft = draft if draft.pages else self._reloaded(draft)
        if draft.pages:
            losses += writing.sample_losses(source if source.pages else loaded, draft)
            losses += writing.picture_losses(source, filtered, draft)
        if is_animated and source.delays and draft.delays:
            losses += writing.animation_losses(source, draft)
        return losses + writing.metadata_losses(source, draft)

    def _read_and_restore(self, with_profile: bool) -> Contents:
        """Reads the file, after putting back the metadata that GIMP has dropped."""
        source = self._source
        draft = self._reader.read(self._path, source.marks, quick=True)
        # An exporter that drops the profile may have converted the numbers.
        names = [key for key in writing.lost_tags(source, draft) if key != PROFILE_TAG]
        if not writing.is_page_for_page(source, draft):
            names = [key for key in names if not is_of_later_page(key)]
        names += [PROFILE_TAG] if with_profile else []
        names += _RESOLUTION_TAGS if writing.lacks_resolution(source, draft) else []
        if not names:
            return draft
        self._reader.ask("restore", source=self._picture.path, draft=self._path, names=names)
        return self._reader.read(self._path, source.marks, quick=True)

    def _reloaded(self, draft: Contents) -> Contents:
        """GIMP's own reading of the file proves nothing, but it can show a loss."""
        try:
            load(self._gimp, self._path, draft)
        except Ended:
            raise
        except Failure:
            return draft
        seen = survey(self._gimp, self._as_pages, self._source)
        is_lossy = draft.format not in ("png", "tiff", "psd", "ora")
        seen.tags, seen.resolutions = draft.tags, draft.resolutions
        return replace(seen, format=draft.format, is_lossy=is_lossy)
