"""What each system does in its own way. The release workflow runs this on all of them."""

import json
import subprocess
import sys
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, command

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="others replace an open file")

# Starts a child that adds to a file for half a minute.
COMMAND = """\
import subprocess, sys
if sys.argv[1:]:
    import time
    for _ in range(1500):
        with open("pulse", "a") as pulse:
            pulse.write(".")
        time.sleep(0.02)
else:
    subprocess.run([sys.executable, __file__, "child"])
"""

STUDY = """\
sizes = ["3x3x3"]
scenarios = [1]
replications = 1
methods = [{{ label = "mine", command = {command} }}]
budget = {{ evaluations-per-job = 100 }}
"""


@on_windows
def test_an_open_plan_is_refused_before_the_search():
    command("generate", "30x30x5", "-o", "shop.json")
    with open("plan.xlsx", "w"):
        done = command("solve", "shop.json", "--time-limit", "1h", "-o", "plan.xlsx")
    assert done.returncode == 2 and "open in another program" in done.stderr


@on_windows
def test_a_plan_that_is_opened_during_the_search_is_kept_under_another_name():
    command("generate", "30x30x5", "-o", "shop.json")
    line = [PROGRAM, "solve", "shop.json", "--method", "sa", "--time-limit", "2s", "-o", "plan.csv"]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as solving:
        solving.stderr.readline()
        with open("plan.csv", "w"):
            assert "plan-2.csv" in solving.stderr.read()
    assert solving.returncode == 1
    assert {it.name for it in Path().iterdir()} == {"shop.json", "plan.csv", "plan-2.csv"}
    assert command("verify", "shop.json", "--plan", "plan-2.csv").returncode == 0


def test_what_a_command_started_ends_when_rpfs_is_killed():
    Path("mine.py").write_text(COMMAND)
    Path("study.toml").write_text(STUDY.format(command=json.dumps([sys.executable, "mine.py"])))
    pulse = Path("pulse")
    line = [PROGRAM, "experiment", "run", "study.toml", "--allow-commands"]
    with subprocess.Popen(line) as study:
        while not pulse.exists():
            assert study.poll() is None
            time.sleep(0.02)
        study.kill()
    time.sleep(0.5)
    length = pulse.stat().st_size
    time.sleep(0.5)
    assert pulse.stat().st_size == length
