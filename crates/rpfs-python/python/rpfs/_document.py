"""Lists and arrays on their way into the instance format, which the one reader then checks."""

import json
import re
from collections.abc import Mapping
from typing import Any

from . import _native
from ._errors import InputError
from ._labels import Axis, is_labelled
from ._values import as_array, is_list, plain

#: The keywords that have a value for each job, and its key in a job's entry.
BY_JOB = {"times": "times", "jobs": "name", "due": "due", "release": "release", "weight": "weight"}
#: The keywords that have a value for each machine.
BY_MACHINE = ("transport", "copies", "setups")
KEYWORDS = (*BY_JOB, "machines", *BY_MACHINE, *"name shifts down interleave start unit".split())

#: The reader speaks of a JSON text, which the user never saw. Its words, and Python's for them.
WORDS = {
    r"^Instance(, |: )": "",
    r"(^|, )line \d+, column \d+(?=: )": "",
    r"^: ": "",
    r"this seems to be another program's JSON, [^:]*: ": "",
    r"an object in \{ \}": "a dict",
    r"(?<=expected a list of )(\w+) in \[ \]": r"\1",
    r"a name in quotes": "a name",
    r"expected true or false": "expected True or False",
    r'(?<=found )"null"|"null"(?= is not a number)': "None",
    r'(?<=found )"true"|"true"(?= is not a number)': "True",
    r'(?<=found )"false"|"false"(?= is not a number)': "False",
    r"null, which skips": "None, which skips",
}


def changed(document: dict[str, Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """`document` with the keywords of `Instance` put into it."""
    for keyword in keywords:
        if keyword not in (*KEYWORDS, "version"):
            raise InputError(f"{keyword} is no keyword of Instance; they are {', '.join(KEYWORDS)}")
    entries, keywords = document.get("jobs", []), dict(keywords)
    if "times" in keywords:
        count, width = _size(keywords["times"])
        entries = entries if len(entries) == count else [{} for _ in range(count)]
    else:
        width = len(entries[0]["times"][0])
    jobs = _axis("job", len(entries), [it.get("name") for it in entries], keywords)
    machines = _axis("machine", width, document.get("machines"), keywords)

    for keyword, value in keywords.items():
        if keyword in BY_JOB:
            value = value if keyword == "jobs" else jobs.ordered(value, keyword)
            is_times = keyword == "times"
            values = _times(value, machines) if is_times else _by_job(keyword, value, len(entries))
            for entry, item in zip(entries, values, strict=True):
                entry[BY_JOB[keyword]] = item
            continue
        if keyword in BY_MACHINE:
            value = machines.ordered(value, keyword)
        if keyword == "setups" and value is not None:
            document[keyword] = _setups(value, len(entries), jobs)
        else:
            document[keyword] = plain(value, keyword)
    return {**document, "version": 2, "jobs": entries}


def shop_of(document: Mapping[str, Any]) -> _native.Shop:
    return _as_shop(read(document, "Instance"))


def read(document: Mapping[str, Any], name: str) -> _native.Shop | _native.Plant:
    try:
        content = json.dumps(document, ensure_ascii=False).encode()
        return _native.read([], [(name, content)], [])[0]
    except UnicodeEncodeError as error:
        raise InputError(f"{error.object[error.start]!r} cannot be part of a name") from None
    except InputError as error:
        message = str(error)
    message = (
        re.sub(r", (job \d+, )?line 1, column \d+", r", \1", message)
        if name == "Plant"
        else message
    )
    for theirs, ours in WORDS.items() if name == "Instance" else [(r"(, )+:", ":")]:
        message = re.sub(theirs, ours, message)
    raise InputError(message)


def shop_of_json(content: str) -> _native.Shop:
    return _as_shop(_native.read([], [("Instance", content.encode())], [])[0])


def _as_shop(problem: _native.Shop | _native.Plant) -> _native.Shop:
    if isinstance(problem, _native.Plant):
        raise InputError("this is a plant; make it with rpfs.Plant")
    return problem


def _axis(kind: str, count: int, before: Any, keywords: dict[str, Any]) -> Axis:
    """The jobs or the machines under their new names, which may be labelled with the old."""
    keyword = f"{kind}s"
    names = keywords.get(keyword, before)
    if is_labelled(names) and set(map(str, names.axes[0])) == set(before or ()):
        names = keywords[keyword] = Axis(kind, count, before).ordered(names, keyword)
    return Axis(kind, count, names)


def _size(times: Any) -> tuple[int, int]:
    """The jobs and the machines. A few bytes of broadcast array may stand for terabytes."""
    jobs = _rows(times, "times")
    _native.check_size(len(jobs), 1, 1, False)
    levels = [_rows(job, f"times[{index}]") for index, job in enumerate(jobs)]
    most, width = max(map(len, levels)), 0
    _native.check_size(len(jobs), 1, most, False)
    for job, own in enumerate(levels):
        lengths = [len(_rows(level, f"times[{job}][{at}]")) for at, level in enumerate(own)]
        _native.check_size(len(jobs), max(lengths, default=1), most, False)
        width = max([width, *lengths])
    return len(jobs), width


def _times(times: Any, machines: Axis) -> list[Any]:
    def by_machine(job: Any, place: str) -> Any:
        if getattr(job, "ndim", 1) > 1:
            return machines.ordered(job, place, axis=1)
        return [machines.ordered(level, f"{place}[{at}]") for at, level in enumerate(job)]

    if getattr(times, "ndim", 1) < 3:
        times = [by_machine(job, f"times[{at}]") for at, job in enumerate(as_array(times))]
    found: list[Any] = _nested(times, "times", 3)
    for job in found:
        # A rectangular array has no other way to say that a job has fewer levels.
        while len(job) > 1 and all(time is None for time in job[-1]):
            job.pop()
    return found


def _setups(setups: Any, jobs: int, axis: Axis) -> list[Any]:
    def by_job(matrix: Any, place: str) -> Any:
        matrix = axis.ordered(matrix, place)
        if getattr(matrix, "ndim", 1) > 1:
            return axis.ordered(matrix, place, axis=1)
        return [axis.ordered(row, f"{place}[{at}]") for at, row in enumerate(matrix)]

    def has_one_per_job(value: Any) -> bool:
        return is_list(value) and len(value) == jobs

    if is_list(setups):
        _native.check_size(jobs, len(setups), 1, True)
        if all(has_one_per_job(it) and all(map(has_one_per_job, as_array(it))) for it in setups):
            matrices = [by_job(it, f"setups[{at}]") for at, it in enumerate(setups)]
            return _nested(matrices, "setups", 3)
    raise InputError(f"setups: expected a matrix of {jobs} x {jobs} for each machine")


def _rows(value: Any, place: str) -> Any:
    if not is_list(value):
        raise InputError(
            f"{place} is no list: times go by job, then level, then machine. "
            "For an array of jobs x machines with one level, give times[:, None, :]"
        )
    return as_array(value)


def _by_job(keyword: str, values: Any, jobs: int) -> list[Any]:
    if values is None:
        return [None] * jobs
    if not is_list(values) or len(values) != jobs:
        found = len(values) if is_list(values) else "no list"
        raise InputError(f"{keyword}: expected {jobs} entries, one per job, but found {found}")
    return _nested(values, keyword, 1)


def _nested(values: Any, place: str, depth: int) -> list[Any]:
    """Lists of exactly this depth, so that nothing large hides in one more."""
    if len(getattr(values, "shape", ())) > depth:
        raise InputError(f"{place}: an array of shape {values.shape} has too many dimensions")
    if depth > 1:
        return [_nested(it, f"{place}[{at}]", depth - 1) for at, it in enumerate(as_array(values))]
    if not hasattr(values, "dtype") or values.dtype.kind == "O":
        for at, value in enumerate(values):
            if type(value) is not int and is_list(value):
                raise InputError(f"{place}[{at}] is a list, where a single value belongs")
    found: list[Any] = plain(values, place)
    return found
