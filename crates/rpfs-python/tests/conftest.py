"""The tests run on the installed package, beside the command that it installs."""

import json
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

import pytest

import rpfs

PROJECT = Path(__file__).parents[3]
EXAMPLES = PROJECT / "experiments" / "examples"
STORED = PROJECT / "crates" / "rpfs-cli" / "tests" / "stored"
PROGRAM = Path(sys.executable).with_name("rpfs")
FEATURES = "release,weight,transport,setups"
REAL_SHOP = "skips,uneven,copies,shifts,down,interleave"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def example() -> rpfs.Instance:
    """The paper's own: its optimum is J4, J1, J3, J2, of Tmax 6."""
    return rpfs.read(EXAMPLES / "example.json")


def command(*arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True)


def result_of(*arguments: object) -> Any:
    done = command(*arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def script(code: str) -> subprocess.Popen[str]:
    """Starts another interpreter, which hears Ctrl-C even if the tests run in the background."""
    start = "import signal, rpfs\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    arguments = [sys.executable, "-u", "-c", start + textwrap.dedent(code)]
    return subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def skip_if_left_out(method: str) -> None:
    if method == "mip" and not rpfs.methods()["mip"].parameters:
        pytest.skip("this build has no HiGHS")
