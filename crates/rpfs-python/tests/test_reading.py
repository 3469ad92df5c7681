"""Files and DataFrames."""

import datetime
import io
import re
from pathlib import Path
from typing import Any

import pandas as pd
import pytest
from conftest import command

import rpfs

TABLE = "Job,Saw,Drill,Due\nA,1,2.5,9\nB,5,6,8\n"


def test_a_dataframe_is_read_as_its_file() -> None:
    Path("DataFrame.csv").write_text(TABLE)
    shop, frame = rpfs.read("DataFrame.csv"), pd.read_csv("DataFrame.csv")
    assert (shop.jobs, shop.machines) == (["A", "B"], ["Saw", "Drill"])
    assert shop.times.tolist() == [[[1, 2.5]], [[5, 6]]]
    assert rpfs.read(frame) == rpfs.read(frame.set_index("Job")) == shop
    assert rpfs.read(frame[::-1]).jobs == ["B", "A"]
    assert rpfs.read(io.StringIO(TABLE)).jobs == shop.jobs
    assert rpfs.read(pd.DataFrame([[7, 2, 3], [4, 9, 6]]), rows="machines").size == "3x2x1"
    delays = pd.DataFrame({"machine": ["Saw", "Drill"], "time": [3, 4]})
    assert rpfs.read(frame, transport=delays).to_dict()["transport"] == [3, 4]


def test_flags_are_keywords() -> None:
    goal = pd.to_datetime(["2027-01-05 06:00", "2027-01-04 12:00"])
    frame = pd.DataFrame({"Job": ["A", "B"], "Saw": [1, 5], "Drill": [2, 6], "X": 7, "Y": goal})
    shop = rpfs.read(
        frame,
        start=datetime.date(2027, 1, 4),
        unit="hours",
        column={"due": "Y"},
        ignore=["X"],
        machines=["Drill", "Saw"],
        interleave=True,
    )
    assert shop.due is not None and shop.due.tolist() == [30, 12]
    assert shop.machines == ["Drill", "Saw"] and shop.to_dict()["interleave"]
    assert rpfs.solve(shop).jobs[0]["due_date"] in goal


def test_every_reading_flag_of_the_command_is_a_keyword() -> None:
    flags = set(re.findall(r"^ +--([a-z-]+)", command("check", "--help").stdout, re.MULTILINE))
    assert {"start", "encoding"} < flags
    for flag in flags - {"json", "write-map", "force"}:
        keywords: dict[str, Any] = {flag.replace("-", "_"): "?"}
        with pytest.raises(rpfs.InputError) as refusal:
            rpfs.read("missing.csv", **keywords)
        assert "is not a reading flag" not in str(refusal.value)
    with pytest.raises(rpfs.InputError, match="is not a reading flag"):
        rpfs.read("missing.csv", colour="red")


@pytest.mark.parametrize("content", [None, b"", b"job,M1,M2\nA,1,x\n", b"PK\x03\x04broken", b"{"])
def test_a_refusal_is_the_commands(content: bytes | None) -> None:
    if content is not None:
        Path("jobs.csv").write_bytes(content)
    with pytest.raises(ValueError) as refusal:
        rpfs.read("jobs.csv")
    assert type(refusal.value) is rpfs.InputError
    assert command("solve", "jobs.csv").stderr == f"error: {refusal.value}\n"


def test_a_doubt_is_a_warning_at_the_callers_line() -> None:
    Path("jobs.csv").write_text("job,M1,M2,Floor\nA,1,2,4\n")
    with pytest.warns(rpfs.InputWarning, match="Floor") as caught:
        shop = rpfs.read("jobs.csv")
    assert caught[0].filename == __file__
    assert rpfs.solve(shop).to_dict()["warnings"] == [str(caught[0].message)]
    assert "times on M2" in shop.account
    with pytest.raises(rpfs.InputError, match="Floor"):
        rpfs.read("jobs.csv", strict=True)


def test_the_input_is_never_overwritten() -> None:
    Path("jobs.csv").write_text(TABLE)
    shop = rpfs.read("jobs.csv")
    for save in (shop.save, rpfs.solve(shop.replace(interleave=True)).save):
        with pytest.raises(rpfs.InputError, match="never overwritten"):
            save("jobs.csv")
    assert Path("jobs.csv").read_text() == TABLE


@pytest.mark.parametrize("source", [5, None, [[1, 2]], pd.Series([1]), pd.DataFrame(), "a\0b"])
def test_what_is_no_table_is_refused(source: Any) -> None:
    with pytest.raises(rpfs.InputError):
        rpfs.read(source)


def test_a_map_and_the_settings_stand_for_flags(tmp_path):
    export, own = tmp_path / "export.csv", tmp_path / "erp.toml"
    export.write_text("K1,K2,K3\nA,1,9\nB,5,8\n")
    own.write_text(
        '[sheets.export]\ntable = "Times"\n'
        'columns = { K1 = "Job", K2 = "times", K3 = "Due date" }\n'
        '[sheets.settings]\ntable = "Settings"\n'
    )
    (tmp_path / "settings.csv").write_text("Objective,total-completion\n")
    shop = rpfs.read(export, tmp_path / "settings.csv", map=own, strict=True)
    assert (shop.machines, shop.default_objective) == (["K2"], "total-completion")
    assert (rpfs.solve(shop).value, rpfs.solve(shop, objective="makespan").value) == (7, 6)
