"""The translations of the suite, and sessions that speak them."""

import os
import re
from pathlib import Path

from automation.session import CHECKOUT, Session

BUILD = Path(os.environ["TRUEGAUSS_BUILD"])
PO = CHECKOUT / "po"
LANGUAGES = [
    line for line in (PO / "LINGUAS").read_text().splitlines() if not line.startswith("#")
]


def speak(session: Session, language: str) -> None:
    """Puts the built catalogs into the plug-in's folder, and has the session use one of them."""
    (session.profile / "plug-ins/truegauss/locale").symlink_to(BUILD / "po")
    # gettext heeds LANGUAGE in any locale but C.
    locale = session.decimal_comma()
    session.environment |= locale | {"LANG": locale["LC_NUMERIC"], "LANGUAGE": language}
    # After a change of language GIMP would take seconds to query its own plug-ins again.
    gimprc = session.profile / "gimprc"
    gimprc.write_text(re.sub(r'(?<=prev-language ")[^"]*', language, gimprc.read_text()))
