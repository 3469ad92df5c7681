"""Ten days on a floor that does not keep the plan, through the command."""

import datetime
import json
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from conftest import PROJECT, command, result_of

sys.path.insert(0, str(PROJECT / "scripts"))
from bench.floor import DAY, Floor  # noqa: E402

pytestmark = pytest.mark.filterwarnings("ignore:.*extension is not supported")

BUDGET = ["--evaluations", "3000"]
#: The day on which the floor reports in the plan's lists, and in no other way.
TYPED = 2


def read(name):
    return json.loads(Path(name).read_text())


class Desk:
    """A planner who keeps the plant as JSON, with the reports in it."""

    def __init__(self, path):
        self.plant, self.reports = read(path), {}
        self.files = [shutil.copy(path, "plant.json")]

    def moment(self, time):
        return time

    def number(self, step):
        return step[1]

    def take_down(self, floor, reports):
        self.reports |= reports
        Path("plant.json").write_text(json.dumps(floor.instance(self.reports)))

    def add_a_rush_order(self, floor, name):
        floor.take_a_rush_order(name)


class WorkbookDesk(Desk):
    """One who keeps a workbook, and gets each day's reports as an export of their own."""

    def __init__(self, path):
        self.files = [shutil.copy(path, "works.xlsx")]
        self.plant, self.known = self.converted(), set()

    def converted(self):
        assert command("convert", "works.xlsx", "-o", "works.json").returncode == 0
        return read("works.json")

    def moment(self, time):
        return datetime.datetime(2027, 1, 4) + datetime.timedelta(minutes=time)

    def number(self, step):
        return 10 * step[1]

    def append(self, sheet, row):
        workbook = openpyxl.load_workbook("works.xlsx")
        workbook[sheet].append(row)
        workbook.save("works.xlsx")

    def take_down(self, floor, reports):
        for name, machine in floor.machines.items():
            stated = next(it for it in self.plant["machines"] if it["name"] == name)
            for start, end in machine.get("down", [])[len(stated.get("down", [])) :]:
                self.append("Down times", [name, None, self.moment(start), self.moment(end)])
        self.plant = self.converted()
        lines = ["Order,Step,Machine,Operator,Started,Finished,Minutes left"]
        for step, it in reports.items():
            dates = [self.moment(it[key]) if key in it else "" for key in ("start", "end")]
            who = [it.get("machine", ""), it.get("operator", "")]
            cells = [step[0], self.number(step), *who, *dates, it.get("left", "")]
            lines.append(",".join(map(str, cells)))
        Path("progress.csv").write_text("\n".join(lines))
        self.files = ["works.xlsx", "progress.csv"][: 2 if reports else 1]

    def add_a_rush_order(self, floor, name):
        dates = [self.moment(floor.now), self.moment(floor.now + 2 * DAY)]
        self.append("Orders", [name, "Customer 9", "Panel", 10, "Red", *dates, None, "Released"])
        floor.jobs[name] = next(it for it in self.converted()["jobs"] if it["name"] == name)
        floor.plant["jobs"].append(floor.jobs[name])


def type_into_the_lists(desk, reports):
    workbook, left = openpyxl.load_workbook("plan.xlsx"), dict(reports)
    steps = {(step[0], desk.number(step)): step for step in reports}
    for sheet in workbook:
        rows = list(sheet.iter_rows())
        headers = [[cell.value for cell in row] for row in rows]
        header = next((it for it in headers if "Minutes left" in it), [])
        for row in rows if header else []:
            cells = dict(zip(header, row, strict=True))
            if it := left.pop(steps.get((cells["Order"].value, cells["Step"].value)), None):
                for label, key in [("Started", "start"), ("Finished", "end")]:
                    cells[label].value = desk.moment(it[key]) if key in it else None
                cells["Minutes left"].value = it.get("left")
    assert not left
    Path("typed").mkdir()
    workbook.save("typed/plan.xlsx")
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    saving = ["soffice", profile, "--headless", "--convert-to", "xlsx", "typed/plan.xlsx"]
    subprocess.run(saving, check=True, capture_output=True)


def changed(before, after):
    """By the definition in the manual."""

    both = {(it["job"], it["step"]) for it in after if not it["past"]}
    both &= {(it["job"], it["step"]) for it in before}

    def places(rows):
        rows = [it for it in rows if (it["job"], it["step"]) in both and it["machine"]]
        found, last = {}, {}
        for it in sorted(rows, key=lambda it: (it["start"], it["end"], it["job"], it["step"])):
            found[it["job"], it["step"]] = it["machine"], last.get(it["machine"])
            last[it["machine"]] = it["job"], it["step"]
        return found

    return {step for step, _ in places(after).items() - places(before).items()}


@pytest.mark.parametrize(
    ("kind", "path"),
    [
        (Desk, "experiments/plants/fab-60.json"),
        (WorkbookDesk, "crates/rpfs-cli/tests/planner/works.xlsx"),
    ],
)
def test_no_replan_is_refused_and_each_has_the_facts_and_can_be_run(kind, path):
    desk = kind(PROJECT / path)
    floor, outputs = Floor(desk.plant, seed=1), ["-o", "plan.json", "-o", "plan.xlsx"]
    result_of("solve", *desk.files, *BUDGET, *outputs)
    said, skipped = floor.reports(), []
    for day in range(1, 11):
        before = read("plan.json")["operations"]
        if day in (1, 3):
            skipped.append(floor.skip_a_step(before))
            floor.break_a_tool(floor.now + DAY - 200, 500)
        floor.follow(before, floor.now + DAY)
        if day in (1, 4, 7):
            desk.add_a_rush_order(floor, f"Rush {day}")
        news = {step: it for step, it in floor.reports().items() if said.get(step) != it}
        said |= news
        desk.take_down(floor, {} if day == TYPED else news)
        if day == TYPED:
            assert len(news) > 10
            type_into_the_lists(desk, news)
            assert command("solve", *desk.files, *BUDGET, "-o", "plan.xlsx").returncode == 2

        plan = "plan.xlsx" if day in (TYPED, TYPED + 1) else "plan.json"
        flags = ["--from", plan, "--now", desk.moment(floor.now), "--freeze", "2h"]
        result = result_of("solve", *desk.files, *flags, *BUDGET, *outputs)
        for name in ["plan.json", "plan.xlsx"]:
            verdict = result_of("verify", *desk.files, "--plan", name)
            assert (verdict["value"], verdict["overrun"]) == (result["value"], result["overrun"])

        after = read("plan.json")["operations"]
        rows = {(it["job"], it["step"]): it for it in after}
        for step, it in said.items():
            if "start" in it and "end" in it:
                assert [rows[step][key] for key in ("past", "start", "end")] == [
                    True,
                    it["start"],
                    it["end"],
                ], (day, step)
        furthest = {job: max(it for name, it in said if name == job) for job, _ in said}
        begun = {(job, it) for job, last in furthest.items() for it in range(1, last + 1)}
        steps = {(job, it + 1) for job in floor.jobs for it in range(len(floor.jobs[job]["route"]))}
        assert {step for step, it in rows.items() if not it["past"]} == steps - begun, day
        frozen = {(it["job"], it["step"]) for it in before if it["start"] < floor.now + 120}
        assert len(changed(before, after)) == result["changed"]
        assert not changed(before, after) & frozen
    assert all(step in begun and step not in said for step in skipped)
