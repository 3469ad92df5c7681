"""What the floor types into a plan's lists, promises and comparisons."""

import datetime
import pickle
import shutil
from pathlib import Path

import openpyxl
import pytest
from conftest import PROJECT, STORED, command, result_of

import rpfs

WORKS = PROJECT / "crates" / "rpfs-cli" / "tests" / "planner" / "works.xlsx"
pytestmark = pytest.mark.filterwarnings(
    "ignore:.*should have begun:rpfs.InputWarning", "ignore:.*extension is not supported"
)


def type_in(sheet, job, cells, name="plan.xlsx"):
    """Into the first row of that job."""
    workbook = openpyxl.load_workbook(name)
    rows = list(workbook[sheet].iter_rows())
    header = next([cell.value for cell in it] for it in rows if it[0].value == "Start")
    row = next(it for it in rows if job in [cell.value for cell in it])
    for label, value in cells.items():
        row[header.index(label)].value = value
    workbook.save(name)


@pytest.fixture
def plant():
    """A is sawn by Ann from 06:00 to 10:00, and B until 14:00."""
    route = [{"on": {"Saw 1": 4, "Saw 2": 5}, "skill": "Saw"}, {"time": 1}]
    plant = rpfs.Plant(
        start="2027-01-04 06:00",
        unit="hours",
        machines=[{"name": it, "station": "Saw"} for it in ("Saw 1", "Saw 2")],
        operators=[{"name": "Ann", "skills": ["Saw"]}],
        jobs=[{"name": "A", "due": 5, "route": route}, {"name": "B", "due": 9, "route": route}],
    )
    rpfs.solve(plant, evaluations=500).save("plan.xlsx")
    return plant


def past(plan):
    return [(it["machine"], it["start"], it["end"]) for it in plan.operations if it["past"]]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Started": datetime.datetime(2027, 1, 4, 6, 30), "Finished": "09:00"}, (0.5, 3)),
        ({"Started": datetime.time(7), "Minutes left": 90}, (1, 6.5)),
        ({"Started": "4/1/2027 08:00"}, (2, 6)),
        ({"Started": "x", "Minutes left": "2 h"}, (0, 7)),
        ({"Finished": "x"}, (4, 4)),
        ({"End": datetime.datetime(2027, 1, 4, 12)}, (0, 6)),
        ({"Machine": "Saw 2", "Started": "07:00"}, (1, 6)),
    ],
)
@pytest.mark.parametrize("sheet", ["Saw", "Ann"])
def test_what_people_type_is_read_from_either_list(plant, sheet, cells, expected):
    type_in(sheet, "A", cells)
    plan = rpfs.evaluate(plant, from_plan="plan.xlsx", now="2027-01-04 11:00")
    assert past(plan) == [(cells.get("Machine", "Saw 1"), *expected)]
    assert rpfs.verify(plant, plan)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"Finished": "soon"}, 'column "Finished": "soon" is not a date'),
        ({"Finished": "2027-01-04 12:00"}, "is after now"),
        ({"Started": "2027-01-04 09:00", "Finished": "2027-01-04 08:00"}, "before it is started"),
        ({"Minutes left": -5}, "not a number of minutes"),
        ({"Started": "07:00", "Machine": "Saw 9"}, 'no machine "Saw 9"'),
        ({"Started": "07:00", "Step": 7}, 'no step "7"'),
    ],
)
def test_what_cannot_be_is_refused_at_its_row_and_kept(plant, cells, cause):
    type_in("Saw", "A", cells)
    with pytest.raises(rpfs.InputError, match='plan.xlsx, sheet "Saw", row') as refusal:
        rpfs.solve(plant, from_plan="plan.xlsx", now=5)
    assert cause in str(refusal.value)
    with pytest.raises(rpfs.InputError, match="--force"):
        rpfs.solve(plant, "edd").save("plan.xlsx")


def test_two_lists_may_complete_but_not_contradict_each_other(plant):
    type_in("Saw", "A", {"Started": "06:00"})
    type_in("Ann", "A", {"Finished": "09:00"})
    assert past(rpfs.evaluate(plant, from_plan="plan.xlsx", now=5)) == [("Saw 1", 0, 3)]
    type_in("Ann", "A", {"Started": "07:00"})
    with pytest.raises(rpfs.InputError, match='disagrees with sheet "Saw"'):
        rpfs.evaluate(plant, from_plan="plan.xlsx", now=5)


def test_a_new_plan_carries_the_reports_on_and_survives_a_pickle(plant):
    type_in("Saw", "A", {"Started": "06:00", "Minutes left": 120})
    with pytest.warns(rpfs.InputWarning, match="B step 1"):
        plan = rpfs.solve(plant, from_plan="plan.xlsx", now=5, freeze="1h", evaluations=500)
    again = pickle.loads(pickle.dumps(plan))
    assert (again.to_dict(), again.operations) == (plan.to_dict(), plan.operations)
    assert (plan.changed, plan.to_dict()["frozen"]) == (0, 2)
    again.save("plan.xlsx")
    assert past(rpfs.evaluate(plant, from_plan="plan.xlsx", now=6)) == [("Saw 1", 0, 7)]


def test_a_report_makes_a_plant_of_a_shop_and_a_tick_in_a_released_plan_is_one():
    shutil.copy(STORED / "91e2552" / "orders-plan.xlsx", "plan.xlsx")
    shop = rpfs.read(STORED / "91e2552" / "orders.xlsx")
    first = min(
        rpfs.evaluate(shop, from_plan="plan.xlsx", now=0).operations, key=lambda it: it["start"]
    )
    kept = rpfs.solve(shop, from_plan="plan.xlsx", now=first["end"], evaluations=100)
    assert kept.scope == "orders"
    type_in(first["machine"], first["job"], {"Done": "x"})
    plan = rpfs.solve(shop, from_plan="plan.xlsx", now=first["end"], evaluations=100)
    assert isinstance(plan.instance, rpfs.Plant) and rpfs.verify(shop, plan)
    assert [(it["job"], it["end"]) for it in plan.operations if it["past"]] == [
        (first["job"], first["end"])
    ]


def test_a_frozen_shop_survives_a_pickle():
    shop = rpfs.generate("6x3x2")
    earlier = rpfs.evaluate(shop, shop.jobs)
    free = rpfs.solve(shop, from_plan=earlier)
    frozen = rpfs.solve(shop, from_plan=earlier, freeze=10**6)
    assert free.changed > 0 and (frozen.changed, frozen.value) == (0, earlier.value)
    assert pickle.loads(pickle.dumps(frozen)).to_dict() == frozen.to_dict()


def test_a_promise_and_a_comparison_are_the_commands():
    works = rpfs.read(WORKS)
    plan = rpfs.solve(works, evaluations=2000)
    plan.save("plan.json")
    promise = rpfs.promise(works, plan, product="Frame", quantity=40, evaluations=2000)
    order = ["--product", "Frame", "--quantity", 40, "--evaluations", 2000]
    result = result_of("promise", WORKS, "--from", "plan.json", *order, "-o", "new.json")
    assert (promise.completion, promise.changed) == (result["completion"], result["changed"])
    assert promise.completion_date.isoformat() == result["completion_date"]
    assert rpfs.verify(promise.plan.instance, promise.plan) and "New order" in str(promise)

    comparison = rpfs.compare(works, {"now": plan, "with it": promise.plan})
    theirs = result_of("compare", WORKS, "plan.json", "new.json")["plans"][1]
    assert comparison.plans[1]["tmax"] == theirs["values"]["tmax"] <= plan.value
    assert (comparison.plans[1]["lose"], len(comparison.jobs)) == (
        theirs["lose"],
        len(works.jobs) + 1,
    )
    with pytest.raises(rpfs.InputError, match="straight from read"):
        rpfs.promise(works.replace(name="other"), plan, product="Frame", quantity=40)
    assert command("verify", WORKS, "--plan", Path("plan.json")).returncode == 0
