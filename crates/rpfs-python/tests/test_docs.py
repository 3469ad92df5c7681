"""The examples in the docstrings and in the docs, run as written."""

import doctest
import inspect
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
