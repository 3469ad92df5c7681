"""The examples in the docstrings and in the docs, run as written."""

import doctest
import inspect
import json
import re
from pathlib import Path

import pytest
from conftest import PROJECT

import rpfs


def test_docstrings_are_there_and_true() -> None:
    tried = doctest.testmod(rpfs, extraglobs=vars(rpfs))
    assert tried.failed == 0 and tried.attempted > 10
    for item in map(vars(rpfs).get, rpfs.__all__):
        members = {name: it for name, it in vars(item).items() if not name.startswith("_")}
        assert all(map(inspect.getdoc, [item, *members.values()])), item


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_a_pages_code_runs(page: str) -> None:
    Path("experiments").symlink_to(PROJECT / "experiments")
    blocks = re.findall(r"```python\n(.*?)```", (PROJECT / page).read_text(), re.DOTALL)
    assert blocks
    exec(compile("\n".join(blocks), page, "exec"), {})


@pytest.mark.parametrize("name", ["my-heuristic", "plan-and-replan"])
def test_a_notebook_is_stored_with_its_outputs(name: str) -> None:
    cells = json.loads((PROJECT / "docs" / "notebooks" / f"{name}.ipynb").read_bytes())["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    kinds = {output["output_type"] for cell in code for output in cell["outputs"]}
    assert "execute_result" in kinds and "error" not in kinds
