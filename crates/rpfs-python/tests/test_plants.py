"""Plants, and shops in which jobs overtake."""

import itertools
import json
import pickle
import random

import pytest
from conftest import EXAMPLES, PROJECT, result_of

import rpfs

TINY = json.loads((PROJECT / "experiments" / "plants" / "tiny.json").read_text())


@pytest.fixture
def plant():
    return rpfs.read(EXAMPLES / "plant.json")


def test_a_plant_gives_what_the_command_gives(plant):
    plan = rpfs.solve(plant, evaluations=3000)
    theirs = result_of("solve", EXAMPLES / "plant.json", "--evaluations", 3000)
    assert plan.to_dict() | {"seconds": 0} == theirs | {"seconds": 0}
    assert (plan.value, plan.overrun, plan.scope, plan.indices) == (1, 0, "schedules", [0, 1])
    assert [it["operator"] for it in plan.operations if it["job"] == "B"] == ["Painter", None, None]
    assert "Painter" in plan.to_svg() and plan._repr_svg_()
    plan.save("plan.xlsx")
    for schedule in (plan, "plan.xlsx", plan.operations):
        assert rpfs.verify(plant, schedule).value == 1


def test_a_plant_is_made_changed_saved_and_pickled(plant):
    assert plant == rpfs.Plant(**plant.to_dict()) == rpfs.Instance.from_dict(plant.to_dict())
    plant.save("again.json")
    assert rpfs.read("again.json") == plant == pickle.loads(pickle.dumps(plant))
    assert plant.operators == ["Painter"] and plant.due.tolist() == [16, 20]
    assert rpfs.solve(plant.replace(down=[[10, 30]]), evaluations=500).value > 20
    with pytest.raises(rpfs.InputError, match='job "J1", step 1: there is no machine "Sw"'):
        rpfs.Plant(machines=[{"name": "Saw"}], jobs=[{"route": [{"on": {"Sw": 1}}]}])
    with pytest.raises(rpfs.InputError, match="^Plant, job 1: unknown field `rout`"):
        rpfs.Plant(jobs=[{"rout": []}])


def test_what_needs_an_order_says_so(plant):
    calls = [
        rpfs.Evaluator,
        lambda it: rpfs.evaluate(it, ["A", "B"]),
        lambda it: rpfs.solve(it, "sa"),
    ]
    for call in calls:
        with pytest.raises(rpfs.InputError, match="order"):
            call(plant)


def test_a_plan_without_an_order_is_pickled_whole(plant, example):
    for problem in (plant, example):
        plan = rpfs.solve(problem, overtake=True, evaluations=2000)
        again = pickle.loads(pickle.dumps(plan))
        assert (again.to_dict(), again.trace, again.operations) == (
            plan.to_dict(),
            plan.trace,
            plan.operations,
        )
        assert again.scope == "schedules" and rpfs.verify(problem, again)


def test_the_callback_and_the_trace_have_the_overrun():
    seen = []
    plan = rpfs.solve(rpfs.Plant(**TINY[2]), evaluations=5000, callback=seen.append)
    assert [(it.overrun, it.value) for it in seen] == [
        (it["overrun"], it["value"]) for it in plan.trace
    ]
    assert plan.overrun == sum(plan.overruns.column("by")) == 10
    assert rpfs.solve(rpfs.Plant(**TINY[2]), callback=lambda _: True).stop == "interrupted"


def can_run(plant, rows):
    """The six rules, moment by moment."""
    who = {it["name"]: it for it in plant["machines"] + plant.get("operators", [])}
    jobs, now = {it["name"]: it for it in plant["jobs"]}, plant.get("now", 0)

    def works(name, time):
        own = who.get(name)
        inside = lambda intervals, at=time: any(it[0] <= at < it[1] for it in intervals)  # noqa: E731
        if own is None:
            return True
        shift = plant.get("shifts", {}).get(own.get("shift"))
        is_open = (
            not shift
            or inside(shift["open"], time % shift["period"])
            or inside(own.get("overtime", []))
        )
        return is_open and not inside(own.get("down", []) + plant.get("down", []))

    ends, runs = {(it["job"], it["step"]): it["end"] for it in rows}, {}
    for row in rows:
        job = jobs[row["job"]]
        step = job["route"][row["step"] - 1]
        before = [(row["job"], row["step"] - 1)]
        if row["step"] == 1:
            before = [(it, len(jobs[it]["route"])) for it in job.get("after", [])]
        ready = [ends[it] + jobs[it[0]]["route"][it[1] - 1].get("wait", 0) for it in before]
        if row["start"] < max(now, step.get("fixed", 0), job.get("release", 0), *ready):
            return False
        is_oven = "capacity" in who.get(row["machine"], {}) and row["start"] < row["end"]
        key = (row["machine"], row["operator"], row["start"], row["end"], is_oven or id(row))
        runs.setdefault(key, []).append({"size": job.get("size", 1)} | step)
    for (machine, operator, start, end, _), steps in runs.items():
        time = max(it["on"][machine] if machine else it["time"] for it in steps)
        worked = [it for it in range(start, end) if works(machine, it) and works(operator, it)]
        is_whole = len(worked) == time and (
            worked[:1] + worked[-1:] == [start, end - 1] if time else start == end
        )
        may_pause = all(it.get("pause", True) for it in steps) or end - start == time
        fits = sum(it["size"] for it in steps) <= who.get(machine, {}).get("capacity", 1e9)
        if not (is_whole and may_pause and fits and len({it.get("family") for it in steps}) == 1):
            return False
    setups = {(it["station"], it["from"], it["to"]): it["time"] for it in plant.get("setups", [])}
    for name, own in who.items():
        sequence = sorted((it for it in runs if name in it[:2]), key=lambda it: it[2:4])
        for first, second in itertools.pairwise(sequence):
            families = (runs[it][0].get("family") for it in (first, second))
            setup = setups.get((own.get("station", name), *families), 0)
            if (
                second[2] < first[3]
                or sum(works(name, it) for it in range(first[3], second[2])) < setup
            ):
                return False
    return True


def test_verify_agrees_with_a_naive_checker_when_one_step_is_moved():
    draw, verdicts = random.Random(1), []
    for stated in TINY:
        stated = json.loads(json.dumps(stated))
        for step in (it for job in stated["jobs"] for it in job["route"]):
            step.pop("actual", None)
        plant = rpfs.Plant(**stated)
        best = list(rpfs.solve(plant, evaluations=300).operations)
        assert can_run(plant.to_dict(), best)
        for _ in range(100):
            rows = [dict(it) for it in best]
            moved, by = draw.choice(rows), draw.randint(-3, 6)
            moved["start"] += by
            moved["end"] += by + draw.choice([0, 0, 0, 1])
            verdicts.append(can_run(plant.to_dict(), rows))
            assert rpfs.verify(plant, rows).runnable == verdicts[-1], (stated["name"], moved)
    assert 300 < sum(verdicts) < 3700
