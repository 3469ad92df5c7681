"""scripts/notices chooses among a crate's licences, and refuses one that rpfs may not carry."""

import runpy
import unittest
from pathlib import Path

licences = runpy.run_path(str(Path(__file__).resolve().parent.parent / "notices"))["licences"]


class Licences(unittest.TestCase):
    def test_one_is_taken_from_each_side_of_an_and(self):
        for stated, taken in {
            "Apache-2.0/MIT": ["MIT"],
            "Apache-2.0 OR GPL-2.0-only": ["Apache-2.0"],
            "(Apache-2.0 OR MIT) AND BSD-3-Clause": ["MIT", "BSD-3-Clause"],
        }.items():
            self.assertEqual(list(licences({"name": "it", "license": stated})), taken)

    def test_others_are_refused(self):
        for stated in ("GPL-3.0-only", "MIT AND LGPL-2.1-only", "MIT-like", None):
            with self.assertRaisesRegex(SystemExit, "may not carry"):
                list(licences({"name": "it", "license": stated}))
