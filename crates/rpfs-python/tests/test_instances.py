"""Instances from lists and arrays."""

import json
import math
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, FEATURES, REAL_SHOP, command

import rpfs

TIMES = [[[2, 5], [1, 3]], [[4, 1], [2, 2]]]


@pytest.mark.parametrize("dtype", ["int8", "uint64", ">i4", "float16", "float64", "object"])
def test_arrays_of_any_type_and_layout_mean_what_lists_do(dtype: str) -> None:
    times = np.array(TIMES, dtype)
    for layout in (times, np.asfortranarray(times), times.repeat(2, axis=2)[:, :, ::2]):
        due = pd.Series([12, 9], index=["x", "y"])
        assert rpfs.Instance(layout, due=due) == rpfs.Instance(TIMES, due=[12, 9])


def test_decimals_are_exact() -> None:
    for times in ([[[0.1, 0.1 + 0.2]]], np.array([[[0.1, 0.3]]], "float32")):
        assert rpfs.solve(rpfs.Instance(times)).value == 0.4


def test_keywords_hold_the_real_shop() -> None:
    shop = rpfs.Instance(
        [[[2, 6], [3, 8]], [[None, 5]], [[4, None], [5, 2]]],
        due=[30, 12, 20],
        jobs="A B C".split(),
        machines=["Wash", "Print"],
        name="real-shop",
        copies=np.array([1, 2]),
        interleave=True,
        shifts=[{"period": 24, "open": [(0, 16)]}],
        down=[{"machine": "Print", "copy": 1, "from": 4, "to": 9}],
    )
    assert shop == rpfs.read(EXAMPLES / "real-shop.json")
    assert rpfs.evaluate(shop, list("ABCCA")).jobs.column("completion") == [30, 10, 13]
    assert shop.indices.tolist() == [0, 0, 1, 2, 2]
    assert shop.times.tolist()[1] == [[None, 5], [None, None]]


@pytest.mark.parametrize("features", [FEATURES, f"{FEATURES},{REAL_SHOP}"])
def test_generating_is_the_commands_and_the_data_goes_round(features: str) -> None:
    shop = rpfs.generate("6x4x3", scenario=2, seed=7, features=features)
    printed = command("generate", "6x4x3", "--scenario", 2, "--seed", 7, "--with", features)
    assert shop.to_dict() == json.loads(printed.stdout)
    assert rpfs.Instance.from_dict(shop.to_dict()) == shop
    setups = np.array(shop.to_dict()["setups"])
    assert shop.replace(times=shop.times, due=shop.due, weight=shop.weight, setups=setups) == shop
    assert shop.replace(due=None).default_objective == "makespan"


def circular() -> list[Any]:
    items: list[Any] = []
    items.append(items)
    return items


@pytest.mark.parametrize(
    ("times", "keywords", "message"),
    [
        ([], {}, "at least one job"),
        ([[]], {}, "at least one level"),
        ([[[]]], {}, "at least one machine"),
        (5, {}, "times is no list"),
        ("abc", {}, "times is no list"),
        ([[1, 2], [3, 4]], {}, r"times\[0\]\[0\] is no list"),
        (np.ones((2, 2, 2, 2)), {}, "too many dimensions"),
        (circular(), {}, "is a list"),
        ([[[1, 2]], [[3]]], {}, 'job "J2", level 1'),
        ([[[1, -2]]], {}, "machine 2.*negative"),
        ([[[1, math.nan]]], {}, r"times\[0\]\[0\]\[1\]: nan"),
        (np.array([[[np.inf]]]), {}, "inf"),
        ([[[1 / 3]]], {}, "3 decimals"),
        ([[[10**5000]]], {}, "past every limit"),
        ([[[2e9]]], {}, "past the limit"),
        ([[[1j]]], {}, "complex"),
        (np.ones((1, 1, 1), "clongdouble"), {}, "cannot use"),
        (np.ones((1, 1, 1), "timedelta64[ns]"), {}, "duration"),
        ([[[True]]], {}, "machine 1"),
        (np.broadcast_to(1, (10**9, 1000, 1000)), {}, "past the limit of 10000 jobs"),
        (np.broadcast_to(1, (10_000, 1000, 1000)), {}, "past the limit of 10000000 operations"),
        ([[[1] * 1000] * 1000] * 10_000, {}, "past the limit of 10000000 operations"),
        (TIMES, {"due": [1]}, "due: expected 2 entries"),
        (TIMES, {"due": [1, math.nan]}, r"due\[1\]: nan"),
        (TIMES, {"due": pd.array([1, None], "Int64")}, r"due\[1\]"),
        (TIMES, {"setups": np.broadcast_to(1, (2, 10**5, 10**5))}, "a matrix of 2 x 2"),
        (TIMES, {"copies": np.broadcast_to(1, (10**5, 10**5))}, "past every limit"),
        (TIMES, {"down": circular()}, "cannot use"),
        (TIMES, {"down": [{"machine": "Saw", "from": 1, "to": 2}]}, "Saw"),
        (TIMES, {"jobs": ["A", "A"]}, "both are named"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_data_is_refused_with_its_place(times: Any, keywords: Any, message: str) -> None:
    with pytest.raises(rpfs.InputError, match=message):
        rpfs.Instance(times, **keywords)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"times": [[[1, -2]]]}, 'job "J1", level 1, machine 2: -2 is negative'),
        ({"due": [1, True]}, 'job "J2", due: True is not a number'),
        ({"jobs": ["A", "A"]}, 'jobs 1 and 2: both are named "A"'),
        ({"machines": ["A", None]}, "machines: expected a name, but found None"),
        ({"transport": 5}, 'transport: expected a list of machines, but found "5"'),
        ({"down": [5]}, 'down, entry 1: expected a dict, but found "5"'),
        ({"down": [{"from": 1}]}, 'down, entry 1: the key "to" is missing'),
        ({"interleave": 5}, 'interleave: expected True or False, but found "5"'),
        ({"name": [5]}, 'expected a name, but found "[5]"'),
        ({"name": "\ud800"}, "'\\ud800' cannot be part of a name"),
    ],
)
def test_an_error_speaks_of_what_the_user_wrote(keywords: Any, message: str) -> None:
    for make in (partial(rpfs.Instance, times=TIMES), rpfs.Instance(TIMES).replace):
        with pytest.raises(rpfs.InputError) as caught:
            make(**keywords)
        assert str(caught.value) == message


def test_a_dict_and_a_wrong_keyword_have_errors_of_their_own() -> None:
    with pytest.raises(rpfs.InputError, match='^the key "jobs" is missing$'):
        rpfs.Instance.from_dict({})
    with pytest.raises(rpfs.InputError, match="^dues is no keyword of Instance; .* due, "):
        rpfs.Instance(TIMES).replace(dues=[1, 2])


@pytest.mark.parametrize(
    "keywords",
    [{"size": "8x8"}, {"size": (10**30, 1, 1)}, {"scenario": 5}, {"seed": -1}, {"features": "x"}],
)
def test_bad_generating_is_refused(keywords: Any) -> None:
    with pytest.raises(rpfs.InputError):
        rpfs.generate(**{"size": "2x2x2", **keywords})


def test_an_instance_shows_its_shop_and_gives_a_table_that_reads_back() -> None:
    shop = rpfs.generate("5x3x2", features="release,weight,transport,setups,skips,uneven,copies")
    data = shop.to_dict()
    assert shop.setups is not None and not shop.setups.flags.writeable
    assert shop.setups.tolist() == data["setups"] and shop.copies.tolist() == data["copies"]
    again = rpfs.read(shop.to_pandas(), uneven=True)
    assert again.setups is None and again.copies.tolist() == [1] * 3 and not again.transport.any()
    rest = {key: getattr(shop, key) for key in ("name", "setups", "copies", "transport")}
    assert again.replace(**rest) == shop
