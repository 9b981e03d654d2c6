"""tally.py TESTLOG.JSON: explains the failures, and counts single TAP cases where meson counts
whole programs."""

import json
import re
import sys

# A case's diagnostics come before its verdict.
CASE = re.compile(r"^((?:#.*\n)*)(ok|not ok)\b[ \d-]*(.*)", re.MULTILINE)


def main(log: str) -> None:
    passed, failures = 0, []
    with open(log, encoding="utf-8") as programs:
        for program in map(json.loads, programs):
            cases = CASE.findall(program.get("stdout", ""))
            failed = [(name, notes) for notes, verdict, name in cases if verdict != "ok"]
            passed += len(cases) - len(failed)
            # A crash, a timeout or a sanitizer's report fails no case of its own.
            if not failed and program["result"] != "OK":
                failed = [(program["result"], "")]
            for name, notes in failed:
                failures.append(f"FAIL {program['name']}: {name}")
                print(f"\n{failures[-1]}\n{notes}", end="")
            if failed:
                print(program.get("stderr", ""))
    print(*failures, f"{passed} passed, {len(failures)} failed", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
