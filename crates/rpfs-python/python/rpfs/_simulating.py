"""A plan in many futures."""

from __future__ import annotations

import json
import warnings

from . import _earlier, _native
from ._errors import InputWarning
from ._instance import Instance, expect_instance
from ._simulation import Breakdowns, Simulation, chance
from ._solving import keywords
from ._values import PathLike, optional_text


def simulate(
    instance: Instance,
    plan: _earlier.Earlier,
    *,
    vary: str | None = None,
    breakdowns: Breakdowns | None = None,
    samples: int | None = None,
    seed: int = 1,
    objective: str | None = None,
    threads: int | None = None,
    output: PathLike | None = None,
) -> Simulation:
    """Takes a plan through many futures. Sequences stay, and operations start as early as they can.

    Args:
        instance: A shop or a plant.
        plan: A `Plan`, a schedule file or an order.
        vary: The factor of mean 1 on each time: `"uniform:0.2"` is from 0.8 to 1.2, and
            `"lognormal:0.2"` has a standard deviation of 0.2.
        breakdowns: With `"500/40"`, a machine fails after a mean of 500 of work and is repaired in
            a mean of 40. `"Saw=100/15"` is for one machine. It may be a list, or a dict by machine.
        samples: The futures to draw. By default 10,000, and fewer in a large shop.
        seed: Of the futures. Plans that are simulated with one seed meet the same futures.
        objective: What is measured. By default as for `solve`.
        threads: The most to use. The result does not depend on it.
        output: A file to write the plan to. A page in `.html` has each job's chance of being late.
    """
    expect_instance(instance)
    source, measure = _earlier.source(plan, instance.jobs), optional_text(objective)
    if isinstance(source, list):
        # An order of no job at all is a mistake, and not a plan with much to insert.
        _earlier.opened(source, instance._shop)
    asked = keywords(seed=seed, objective=measure, threads=threads)
    asked |= chance(vary, breakdowns, samples)
    inputs = instance._origin.files
    result, notes = _native.show(instance._problem, source, measure, asked, output, inputs)
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=2)
    return Simulation._of(json.loads(result))
