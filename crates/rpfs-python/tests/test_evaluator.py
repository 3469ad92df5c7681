"""Batches of orders."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import pytest
from conftest import FEATURES, REAL_SHOP
from numpy.typing import NDArray

import rpfs


def shuffled(shop: rpfs.Instance, count: int) -> NDArray[Any]:
    return np.random.default_rng(1).permuted(np.tile(shop.indices, (count, 1)), axis=1)


def test_values_are_those_of_the_papers_recurrence() -> None:
    shop = rpfs.generate("9x4x3", scenario=3)
    orders = shuffled(shop, 300)
    free, done = np.zeros((4, 300), int), np.zeros((9, 300), int)
    for level, position, machine in np.ndindex(3, 9, 4):
        start = np.maximum(free[machine], done[position])
        free[machine] = done[position] = start + shop.times[orders[:, position], level, machine]
    assert shop.due is not None
    values = rpfs.Evaluator(shop, objective="tmax")(orders)
    assert values.dtype == np.int64
    assert (values == (done.T - shop.due[orders]).max(axis=1).clip(0)).all()


@pytest.mark.parametrize("features", [FEATURES, f"{FEATURES},{REAL_SHOP}"])
@pytest.mark.parametrize("objective", ["makespan", "weighted-tardiness", "late-jobs"])
def test_values_are_those_of_plans(features: str, objective: str) -> None:
    shop = rpfs.generate("7x3x3", scenario=3, features=features).replace(weight=[0.125] * 7)
    for it in (shop, shop.replanned(rpfs.solve(shop, "edd"), now=200)):
        orders = shuffled(it, 40)
        expected = [rpfs.evaluate(it, order, objective=objective).value for order in orders]
        assert rpfs.Evaluator(it, objective)(orders).tolist() == expected


def test_a_sum_past_64_bits_does_not_wrap() -> None:
    shop = rpfs.Instance(np.full((8, 1, 8), 10**9), weight=[10**9] * 8)
    plan = rpfs.evaluate(shop, range(8), objective="weighted-tardiness")
    assert plan.value == 92 * 10**18
    assert rpfs.Evaluator(shop, "weighted-tardiness")([range(8)]).tolist() == [92e18]


def test_any_type_and_layout_will_do(example: rpfs.Instance) -> None:
    score, orders = rpfs.Evaluator(example), shuffled(example, 50)
    unaligned = np.frombuffer(b"." + orders.tobytes(), np.int64, offset=1).reshape(50, 4)
    types = ["int8", "uint16", "int32", "uint64", "longlong", ">i8", ">u2", "float32"]
    forms = [orders.tolist(), np.asfortranarray(orders), orders.repeat(2, 0)[::2], unaligned]
    for form in forms + [orders.astype(it) for it in types]:
        assert score(form).tolist() == score(orders).tolist()
    assert score([3, 0, 2, 1]) == 6
    assert score([]).shape == score(orders[:0]).shape == (0,)


@pytest.mark.parametrize(
    ("orders", "message"),
    [
        ([[0, 1, 2, 3], [0, 1, 1, 3]], r'orders\[1\]: position 3 of the order: job "J2" is listed'),
        ([[1, 2, 3, 4]], "4 is no job index from 0 to 3"),
        ([[0, 1, 2, -1]], "-1 is no job index"),
        ([[0, 1, 2, 3 + 2**16]], "65539 is no job index"),
        ([[0, 1, 2, 3 + 2**32]], "no job index"),
        (np.array([[0, 1, 2, 2**64 - 1]], "uint64"), "18446744073709551615 is no job index"),
        ([[0, 1, 2, 10**30]], "whole numbers"),
        ([[0, 1, 2, 3.5]], "3.5 is no job index"),
        ([[np.nan, 1, 2, 3]], "nan is no job index"),
        ([[0, 1, 2]], r"shape \(1, 3\)"),
        ([[[0, 1, 2, 3]]], "shape"),
        ([[0, 1, 2, 3], [0]], "one length"),
        (None, "shape"),
        ([["J1", "J2", "J3", "J4"]], "whole numbers"),
        (np.ma.MaskedArray([[0, 1, 2, 3]], [[False, False, False, True]]), "masked"),
    ],
)
def test_bad_orders_are_refused(example: rpfs.Instance, orders: Any, message: str) -> None:
    with pytest.raises(rpfs.InputError, match=message):
        rpfs.Evaluator(example)(orders)


def test_a_fault_far_down_has_its_own_index() -> None:
    orders = np.tile(np.array([0, 1], "int8"), (2_000_010, 1))
    orders[2_000_005] = 0
    with pytest.raises(rpfs.InputError, match=r"orders\[2000005\]"):
        rpfs.Evaluator(rpfs.generate("2x1x1"))(orders)


@pytest.mark.parametrize("dtype", ["int64", "int32", "uint16"])
def test_the_array_is_not_read_once_other_threads_run(dtype: str) -> None:
    shop = rpfs.generate("60x20x3", 3)
    score, orders = rpfs.Evaluator(shop), shuffled(shop, 5000).astype(dtype)
    expected, go = score(orders), threading.Event()

    def spoil() -> None:
        go.wait()
        orders[-1, 0] = orders[-1, 1]

    other, usual = threading.Thread(target=spoil), sys.getswitchinterval()
    # Now the other thread gets its turn only when the evaluator lets go of the lock.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        values = score(orders)
    finally:
        sys.setswitchinterval(usual)
        other.join()
    assert (values == expected).all()


def test_threads_share_one() -> None:
    shop = rpfs.generate("20x15x8")
    score, batches = rpfs.Evaluator(shop), np.split(shuffled(shop, 1600), 8)
    with ThreadPoolExecutor(4) as pool:
        values = np.concatenate(list(pool.map(score, batches)))
    assert score.evaluations == 1600
    assert (values == score(np.concatenate(batches))).all()


def only(shop: rpfs.Instance, order: Any, objective: str) -> Any:
    """The value of an order in an instance that has nothing but what the order names."""
    order, data = list(order), shop.to_dict()
    kept = sorted(set(order))
    data["jobs"] = [data["jobs"][job] for job in kept]
    if data.get("interleave"):
        for job, entry in zip(kept, data["jobs"], strict=True):
            entry["times"] = entry["times"][: order.count(job)]
    if shop.setups is not None:
        data["setups"] = shop.setups[:, kept][:, :, kept].tolist()
    part = rpfs.Instance.from_dict(data)
    return rpfs.evaluate(part, [kept.index(job) for job in order], objective=objective).value


SHOPS = ["release", FEATURES, f"{FEATURES},skips,uneven,copies,shifts", f"{FEATURES},{REAL_SHOP}"]


@pytest.mark.parametrize("features", SHOPS)
@pytest.mark.parametrize("scenario", ["3", "0.9/1.2"])
@pytest.mark.parametrize("objective", ["tmax", "weighted-tardiness", "late-jobs"])
def test_a_partial_order_is_as_in_a_shop_of_its_own(
    features: str, scenario: str, objective: str
) -> None:
    shop = rpfs.generate("9x3x2", scenario, features=features)
    assert shop.due is not None and (shop.due.min() < 0) == (scenario != "3")
    score, orders = rpfs.Evaluator(shop, objective), shuffled(shop, 5)
    for length in (1, 4, score.length):
        expected = [only(shop, order, objective) for order in orders[:, :length]]
        assert score.partial(orders[:, :length]).tolist() == expected


@pytest.mark.parametrize("features", SHOPS)
@pytest.mark.parametrize("size", ["6x3x2", "70x4x1", "40x3x3"])
def test_insertions_and_completions_on_any_shop(features: str, size: str) -> None:
    fresh = rpfs.generate(size, 3, features=features)
    plan = rpfs.solve(fresh, "edd")
    halves = fresh.replace(release=fresh.release + 0.5)
    for shop in (fresh, halves, fresh.replanned(plan, now=200), fresh.replanned(plan, now=10**6)):
        orders = shuffled(shop, 70)
        for objective in ("tmax", "total-tardiness"):
            score = rpfs.Evaluator(shop, objective)
            for length in (0, 1, score.length // 2, score.length - 1):
                order, job = orders[0, :length], orders[0, length]
                spelled = [np.insert(order, at, job) for at in range(length + 1)]
                assert score.insertions(order, job).tolist() == score.partial(spelled).tolist()
        ends = score.completions(orders)
        assert ends.shape == (70, len(shop.jobs))
        for row in (0, 33, 69):
            jobs = rpfs.evaluate(shop, orders[row]).jobs
            by_name = {it["job"]: it["completion"] for it in jobs}
            assert ends[row].tolist() == [by_name[name] for name in shop.jobs]


def test_neh_from_insertions_is_the_built_in_one() -> None:
    shop = rpfs.generate("30x5x2")
    score, order = rpfs.Evaluator(shop, "makespan"), []
    for job in np.argsort(-shop.times.sum(axis=(1, 2)), kind="stable"):
        values = score.insertions(order, job)
        order.insert(len(order) - values[::-1].argmin(), job)
    assert score.evaluations == 30 * 31 // 2
    assert score(order) == rpfs.solve(shop, "neh", objective="makespan").value


def test_bad_building_blocks_are_refused(example: rpfs.Instance) -> None:
    score = rpfs.Evaluator(example)
    assert score.partial([]) == 0 and score.partial([[], []]).tolist() == [0, 0]
    for call, message in [
        (lambda: score.partial([[0, 1], [2, 2]]), r'orders\[1\]: position 2 .* "J3" is listed'),
        (lambda: score.partial([[0, 4]]), "4 is no job index"),
        (lambda: score.partial([[0, 1, 2, 3, 0]]), "at most 4"),
        (lambda: score.insertions([0, 1], 1), 'end, position 3 .* "J2" is listed'),
        (lambda: score.insertions([0, 1], -1), "-1 is no job index"),
        (lambda: score.insertions([0, 1], "J3"), "no job index"),
        (lambda: score.insertions([0, 1], 10**30), "no job index"),
        (lambda: score.insertions([0, 1, 2, 3], 1), "fewer than 4"),
        (lambda: score.insertions([[0], [1]], 2), "one order"),
        (lambda: score.completions([[0, 1]]), "shape"),
    ]:
        with pytest.raises(rpfs.InputError, match=message):
            call()
