"""language_screenshots.py [LANGUAGE]...: runs language_tour.py in these languages, or in all."""

import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1]))

from automation.desktop import Desktop  # noqa: E402
from automation.languages import BUILD, LANGUAGES, speak  # noqa: E402
from automation.run import run_in_gimp  # noqa: E402


def photograph(language: str) -> bool:
    with Desktop() as desktop:
        speak(desktop, language)
        desktop.environment["TRUEGAUSS_SCREENSHOTS"] = str(BUILD / "screenshots" / language)
        return run_in_gimp(desktop, [HERE / "language_tour.py"], [])


if __name__ == "__main__":
    sys.exit(not all([photograph(language) for language in sys.argv[1:] or LANGUAGES]))
