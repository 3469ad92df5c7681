"""A folder never takes one function's runs for another's."""

import dataclasses
import functools
import os
import subprocess
import sys
import threading
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import rpfs

SHIFT = 1


def study(function: Any) -> rpfs.StudyResult:
    methods = [{"label": "mine", "function": function}]
    return rpfs.run_study(sizes=["5x4x3"], methods=methods, budget={"evaluations": 9}, out="out")


def rolled(run: rpfs.Run, shift: Any = 0, extra: Any = None) -> Any:
    return np.roll(run.instance.indices, shift)


def closure(shift: int) -> Any:
    return lambda run: rolled(run, shift)


def default(shift: int) -> Any:
    return lambda run, shift=shift: rolled(run, shift)


def decorated(shift: int) -> Any:
    return functools.wraps(rolled)(lambda run: rolled(run, shift))


@dataclasses.dataclass
class Roller:
    shift: int
    lock: Any = dataclasses.field(default_factory=threading.Lock)

    def __call__(self, run: rpfs.Run) -> Any:
        return rolled(run, self.shift)


@dataclasses.dataclass(slots=True)
class Slotted:
    shift: int

    def order(self, run: rpfs.Run) -> Any:
        return rolled(run, self.shift)


@pytest.mark.parametrize(
    ("make", "part"),
    [
        (lambda it: partial(rolled, shift=it), "shift"),
        (lambda it: partial(lambda shift, run: rolled(run, shift), it), "argument 1"),
        (lambda it: partial(rolled, extra=np.arange(5000) == 2500 + it), "extra"),
        (lambda it: partial(rolled, extra=pd.DataFrame({"a": [it, 0.5]})), "extra"),
        (lambda it: partial(rolled, extra={"rates": [{it, "x"}]}), "extra > rates"),
        (lambda it: partial(rolled, extra=np.random.default_rng(it)), "extra"),
        (lambda it: partial(rolled, extra=rpfs.generate("2x2x2", seed=it)), "extra"),
        (lambda it: partial(rolled, extra=[np.min, np.max][it - 1]), "extra"),
        (lambda it: partial(rolled, extra=closure(it)), "extra > shift"),
        (closure, "shift"),
        (default, "shift"),
        (decorated, "shift"),
        (Roller, "shift"),
        (lambda it: Slotted(it).order, "self > shift"),
    ],
)
def test_other_values_are_another_function(make: Any, part: str) -> None:
    runs = study(make(1)).runs
    with pytest.raises(rpfs.InputError, match=f"different study: mine has changed in {part}"):
        study(make(2))
    assert study(make(1)).runs == runs


def test_a_function_without_a_source_is_known_by_its_code() -> None:
    study(eval("lambda run: [0, 1, 2, 3, 4]"))
    study(eval("lambda run: [0, 1, 2, 3, 4]"))
    with pytest.raises(rpfs.InputError, match="changed in its code"):
        study(eval("lambda run: [4, 3, 2, 1, 0]"))


def test_a_global_that_has_changed_gives_a_warning(monkeypatch: pytest.MonkeyPatch) -> None:
    def mine(run: rpfs.Run) -> Any:
        return rolled(run, SHIFT)

    study(mine)
    monkeypatch.setitem(globals(), "SHIFT", 2)
    with pytest.warns(rpfs.InputWarning, match="mine has changed in global SHIFT"):
        study(mine)


def test_what_the_runs_change_is_no_parameter() -> None:
    def drawn(run: rpfs.Run, random: np.random.Generator, log: dict[str, int]) -> Any:
        log[run.instance.name] = run.seed
        return random.permutation(5)

    def make(seed: int) -> Any:
        return partial(drawn, random=np.random.default_rng(seed), log={})

    used = make(1)
    assert study(used).runs == study(used).runs
    with pytest.warns(rpfs.InputWarning, match="mine has changed in random"):
        study(make(2))


def test_another_process_carries_on() -> None:
    Path("mine.py").write_text(
        "import functools, logging, rpfs, sys\n"
        "def mine(run, extra): return range(5) if len(extra) in {4, 'x', 'y'} else None\n"
        "extra = [{'a', 'b', 'c'}, object(), logging.getLogger('mine'), sys.stdout]\n"
        "keys = dict(sizes=['5x4x3'], budget={'evaluations': 9}, out='out')\n"
        "rpfs.run_study(methods=[functools.partial(mine, extra=extra)], **keys)\n"
    )
    for seed in "12":
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        subprocess.run([sys.executable, "-W", "error", "mine.py"], check=True, env=environment)
