"""The names that scripts and saved files depend on. Their lists may only grow at the end."""

import json
from pathlib import Path

from automation.scripting import GimpTest
from interface import describe_interface
from support.stored import FIRST_RELEASE, RELEASES

TODAY = Path(__file__).with_name("interface.json")


class Interface(GimpTest):
    def test_every_frozen_name_is_as_it_was_and_every_name_is_frozen(self):
        frozen, current = json.loads(TODAY.read_text()), describe_interface()
        for name, entries in frozen.items():
            if name in current or not name.startswith("plug-in-gauss"):
                self.assertEqual(current.get(name, [])[: len(entries)], entries, name)
        for name, entries in current.items():
            self.assertEqual(frozen.get(name), entries, f"append to {name} in interface.json")

    def test_the_lists_of_each_release_are_the_start_of_todays(self):
        today, paths = json.loads(TODAY.read_text()), sorted(RELEASES.glob("*/interface.json"))
        self.assertIn(FIRST_RELEASE / "interface.json", paths)
        for path in paths:
            for name, entries in json.loads(path.read_text()).items():
                with self.subTest(release=path.parent.name, name=name):
                    self.assertEqual(today.get(name, [])[: len(entries)], entries)
