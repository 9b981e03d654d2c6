"""lint.py BUILD [FILE]...: runs every checker that applies to the files, in parallel."""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).resolve().parents[2]
CORES = len(os.sched_getaffinity(0))
NOT_SOURCE = re.compile(r"build.*|__pycache__|\.(?!(ci|github)$).*")
NO_LONG_LINES = '! LC_ALL=C.UTF-8 grep -HnE ".{101}" "$@"'
# Templates are compiled once per instruction set and sample type; any one stands for the rest.
TEMPLATE_VARIANT = "-DTG_VARIANT=baseline_float"
PRECOMPILED = re.compile(r" -fpch-preprocess -include \S+")
# The Python that also runs on Windows.
PORTABLE = ("plugins/batch/", "packaging/")
TIDY_CHATTER = re.compile(r"^\d+ warnings? .*generated\.\n", re.MULTILINE)


class Check(NamedTuple):
    name: str
    command: list[str]


def project_files() -> list[Path]:
    """Found without git, which a tarball does not have."""
    files = []
    for folder, folders, names in os.walk(CHECKOUT):
        folders[:] = [name for name in folders if not NOT_SOURCE.fullmatch(name)]
        files += [Path(folder, name).relative_to(CHECKOUT) for name in names]
    return sorted(name for name in files if (CHECKOUT / name).is_file())


def language(name: Path) -> str:
    if name.suffix in (".c", ".h", ".cc", ".cpp"):
        return "c"
    if name.suffix == ".yml":
        return "yaml"
    with open(CHECKOUT / name, "rb") as file:
        first_line = file.readline(100)
    interpreter = first_line if first_line.startswith(b"#!") else b""
    if name.suffix == ".py" or b"python" in interpreter:
        return "python"
    return "shell" if name.suffix == ".sh" or b"sh" in interpreter else ""


def write_database(build: Path, folder: Path) -> None:
    """A compilation database with one entry a file."""
    chosen = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["directory"], entry["file"]).resolve()
        if source not in chosen or TEMPLATE_VARIANT in entry["command"]:
            # Without the precompiled header, a file that does not include enough fails.
            chosen[source] = entry | {"command": PRECOMPILED.sub("", entry["command"])}
    (folder / "compile_commands.json").write_text(json.dumps(list(chosen.values())))


def mypy(build: Path, system: str) -> list[str]:
    return ["mypy", f"--platform={system}", f"--cache-dir={build / 'mypy' / system}"]


def checks_for(files: list[Path], build: Path, database: Path) -> list[Check]:
    c, python, shell, yaml = (
        [str(name) for name in files if language(name) == wanted]
        for wanted in ("c", "python", "shell", "yaml")
    )
    typed = [name for name in python if not name.startswith("tests/")]
    portable = [name for name in typed if name.startswith(PORTABLE)]
    whole = [
        (Check("clang-format", ["clang-format", "--dry-run", "--Werror"]), c),
        (Check("shellcheck", ["shellcheck", "--external-sources"]), shell),
        (Check("pyflakes", ["pyflakes3"]), python),
        (Check("line length", ["sh", "-c", NO_LONG_LINES, "sh"]), python),
        (Check("mypy", mypy(build, "linux")), typed),
        (Check("mypy for Windows", mypy(build, "win32")), portable),
        (Check("yamllint", ["yamllint", "--strict"]), yaml),
    ]
    tidy = ["clang-tidy", "--quiet", "-p", str(database)]
    return [Check(check.name, check.command + names) for check, names in whole if names] + [
        Check(f"clang-tidy {name}", [*tidy, name]) for name in c if not name.endswith(".h")
    ]


def passes(check: Check) -> bool:
    result = subprocess.run(
        check.command,
        cwd=CHECKOUT,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if result.returncode != 0:
        print(f"FAIL {check.name}\n{TIDY_CHATTER.sub('', result.stdout)}", flush=True)
    return result.returncode == 0


def main(build: Path, names: list[str]) -> int:
    files = project_files()
    chosen = [Path(name).resolve() for name in names]
    for path in chosen:
        if not any((CHECKOUT / name).is_relative_to(path) for name in files):
            sys.exit(f"{path} is no file or folder of the project")
    if chosen:
        files = [name for name in files if any(map((CHECKOUT / name).is_relative_to, chosen))]

    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(CORES) as pool:
        write_database(build, Path(database))
        results = list(pool.map(passes, checks_for(files, build, Path(database))))
    print(f"lint: {results.count(False)} of {len(results)} checks found something")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
