"""Finds warnings and signs of a damaged file in what GIMP prints."""

import gettext
import re

# Given a damaged file, these loaders return as much as they could read, and report success.
# Each row has the gettext domain, if the message is translated, and the message.
_DAMAGE = [
    ("", "Premature end of JPEG file"),
    ("", "Corrupt JPEG data: premature end"),
    ("", "Corrupt JPEG data: bad"),
    ("gimp30-std-plug-ins", "Error loading PNG file: %s\n"),
    ("gimp30-std-plug-ins", "Reading scanline failed. Image may be corrupt at line %d."),
    ("gimp30-std-plug-ins", "Reading tile failed. Image may be corrupt at line %d."),
    ("gimp30-std-plug-ins", "Couldn't read page %d of %d. Image might be corrupt.\n"),
    (
        "gimp30",
        "This XCF file is corrupt!  I have loaded as much of it as I can, but it is incomplete.",
    ),
]

# GIMP prints "Sender-Severity: text" and an empty line. GLib's own warnings look alike, but their
# text begins with the time or with "**".
_MESSAGE = re.compile(r"^[^\n:(]+-\w+ ?: (?!\*\*|\d\d:\d\d)(.+?)\n\n", re.MULTILINE | re.DOTALL)


def damage(printed: str) -> str | None:
    """The loader's complaint, if it could not read the whole file."""
    for domain, message in _DAMAGE:
        for wording in (message, gettext.dgettext(domain, message) if domain else message):
            pattern = ".*".join(map(re.escape, re.split(r"%(?:\d\$)?[ds]", wording.strip())))
            if match := re.search(pattern + ".*", printed):
                return match.group()
    return None


def messages(printed: str) -> list[str]:
    """What GIMP would have shown in a dialog."""
    return list(dict.fromkeys(" ".join(text.split()) for text in _MESSAGE.findall(printed)))
