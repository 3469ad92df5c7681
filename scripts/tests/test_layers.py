"""scripts/layers finds each way to break the layers, in a crate of a few lines."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SCRIPT = Path(__file__).resolve().parent.parent / "layers"

SOUND = {
    "lib.rs": "mod low;\nmod high;\npub use high::{Top, Top as Alias};\npub struct Root;\n",
    "low/mod.rs": "mod a;\nmod b;\npub use a::*;\npub use b::B;\npub struct Shared;\n",
    "low/a.rs": "use super::Shared;\npub struct A;\n",
    "low/b.rs": "use super::A;\npub struct B;\n",
    "high.rs": "use crate::low::{self, A, B};\npub struct Top;\npub fn top() {}\n",
}


def check(added, layers=("low", "high")):
    with tempfile.TemporaryDirectory() as folder:
        for name in SOUND.keys() | added.keys():
            path = Path(folder, name)
            path.parent.mkdir(exist_ok=True)
            path.write_text(SOUND.get(name, "") + added.get(name, ""))
        command = [sys.executable, SCRIPT, folder, *layers]
        ended = subprocess.run(command, capture_output=True, text=True)
    return ended.returncode, ended.stdout


class Layers(unittest.TestCase):
    def assert_fails(self, added, words, **more):
        status, text = check(added, **more)
        self.assertEqual(status, 1, added)
        self.assertIn(words, text)

    def test_a_sound_crate_passes(self):
        harmless = [
            "// crate::high::Top\n",
            'const TEXT: &str = "crate::high::Top";\n',
            "#[cfg(test)]\nmod tests {\n    use crate::Top;\n}\n",
        ]
        self.assertEqual(check({"low/a.rs": "".join(harmless)})[0], 0)

    def test_a_use_of_a_higher_layer_fails(self):
        for code in [
            "use crate::high::Top;",
            "use crate::high::*;",
            "use crate::{\n    low::Shared,\n    high::{self as other},\n};",
            "use super::super::high::top;",
            "fn f() {\n    crate::high::top();\n}",
            "use crate::Top;",
            "use crate::Alias;",
            "fn f(_: crate::Top) {}",
        ]:
            self.assert_fails({"low/a.rs": code}, "from high, a higher layer")
        self.assert_fails({"low/a.rs": "use crate::Root;"}, "from lib.rs, a higher layer")

    def test_a_circle_within_a_layer_fails(self):
        for code in ["use super::b::B;", "use super::B;", "use crate::low::B;"]:
            self.assert_fails({"low/a.rs": code}, "a circle in low")

    def test_every_module_needs_a_layer(self):
        self.assert_fails({"other.rs": ""}, "other is in no layer")
        self.assert_fails({}, "the layer gone has no module", layers=("low", "gone", "high"))
