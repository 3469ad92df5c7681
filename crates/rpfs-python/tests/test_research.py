"""Chance, two objectives, and the way back from a solver."""

import itertools
import pickle
from pathlib import Path

import pytest

import rpfs

ROOT = Path(__file__).parents[3]
CHANCE = {"vary": "uniform:0.5", "breakdowns": "300/80"}


def test_one_job_has_the_closed_form(tmp_path):
    shop = rpfs.Instance([[[100]]], due=[110])
    found = rpfs.simulate(
        shop, [0], vary="uniform:0.2", samples=100_000, output=tmp_path / "a.html"
    )
    assert (found.value, found.samples) == (0, 100_000)
    assert found.interval[0] < found.mean == pytest.approx(1.25, abs=0.04)
    assert found.quantiles[0.95] == pytest.approx(8, abs=0.1)
    assert found.late_chance == {"J1": pytest.approx(0.25, abs=0.006)}
    assert "25 %" in (tmp_path / "a.html").read_text()


def test_a_plant_breaks_down_by_machine():
    plant = rpfs.Plant(machines=[{"name": "Saw"}], jobs=[{"route": [{"on": {"Saw": 100}}]}])
    plan = rpfs.solve(plant, evaluations=10)
    for breakdowns in "50/10", ["1/1", "Saw=50/10"], {"Saw": "50/10"}:
        assert rpfs.simulate(plant, plan, breakdowns=breakdowns).mean == pytest.approx(120, abs=1)
    with pytest.raises(rpfs.InputError, match="500/40"):
        rpfs.simulate(plant, plan, breakdowns=500)
    with pytest.raises(rpfs.InputError, match="simulate"):
        rpfs.solve(plant, vary="uniform:0.1")


def test_a_plan_for_chance_has_its_simulation_also_after_a_pickle():
    shop = rpfs.generate("6x3x2")
    plan = rpfs.solve(shop, "sa", evaluations=200, **CHANCE)
    expected = rpfs.simulate(shop, plan, **CHANCE)
    for it in plan, pickle.loads(pickle.dumps(plan)):
        assert (it.simulation, it.mean, it.interval) == (expected, expected.mean, expected.interval)
        assert it.status == "feasible"
    assert rpfs.solve(shop).simulation is None
    easy = rpfs.solve(shop.replace(due=[10**6] * 6), evaluations=200, **CHANCE)
    assert (easy.mean, pickle.loads(pickle.dumps(easy)).status) == (0, "feasible")


def test_a_front_equals_brute_force(tmp_path):
    shop, objectives = rpfs.generate("6x4x2", seed=2), ("makespan", "total-tardiness")
    orders = list(itertools.permutations(range(6)))
    pairs = set(
        zip(*(rpfs.Evaluator(shop, objective=it)(orders) for it in objectives), strict=True)
    )
    best = [a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs)]

    front = rpfs.solve_front(shop, objectives, output=tmp_path / "front.csv")

    plans = [front.plan(it) for it in range(len(front.points))]
    assert [(it.value, it.then_value) for it in plans] == sorted(best)
    assert front.points.column("makespan") == [it.value for it in plans]
    assert front.status == "optimal"
    assert pickle.loads(pickle.dumps(front)) == front
    assert len(list(tmp_path.iterdir())) == 1 + len(best) == 1 + front.svg.count("<circle")


def test_a_solvers_solution_is_verified_and_drawn(tmp_path):
    shop = rpfs.read(ROOT / "experiments/examples/example.json")
    solution = ROOT / "crates/rpfs-cli/tests/solutions/cplex.sol"
    assert rpfs.verify(shop, solution, output=tmp_path / "a.svg").value == 6
    assert "Tmax 6" in (tmp_path / "a.svg").read_text()
