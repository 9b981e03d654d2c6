"""tally.py TESTLOG.JSON: counts single TAP cases, where meson counts whole programs."""

import json
import re
import sys


def main(log: str) -> None:
    passed, failures = 0, []
    with open(log, encoding="utf-8") as programs:
        for program in map(json.loads, programs):
            output = program.get("stdout", "")
            passed += len(re.findall(r"^ok\b", output, re.MULTILINE))
            failed = re.findall(r"^not ok\b[ \d-]*(.*)", output, re.MULTILINE)
            # A crash, a timeout or a sanitizer's report fails no case of its own.
            if not failed and program["result"] != "OK":
                failed = [program["result"]]
            failures += [f"FAIL {program['name']}: {case}" for case in failed]
    print(*failures, f"{passed} passed, {len(failures)} failed", sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
