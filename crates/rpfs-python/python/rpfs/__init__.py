"""A solver for the re-entrant permutation flow shop.

Jobs pass over the same machines several times, and one job order holds on every machine and in
every pass (a level).

>>> import rpfs
>>> shop = rpfs.generate("8x8x4", scenario=1, seed=7)
>>> plan = rpfs.solve(shop)
>>> plan.status
'optimal'
>>> bool(rpfs.Evaluator(shop)([plan.indices])[0] == plan.value)
True

`read`, `generate` and `Instance` give an instance, and `Plant` one with any route, ovens and
operators. `solve` and `evaluate` give a `Plan`.
`Evaluator` scores many orders at once, `verify` checks a schedule from anywhere, and `run_study`
compares methods, yours among them. `simulate` takes a plan through varying times and breakdowns,
and `solve_front` takes two objectives. `promise` gives a date for a new order, and `compare` puts
plans side by side.
"""

from . import _native
from ._deciding import Comparison, Promise, compare, promise
from ._errors import InputError, InputWarning, Interrupted
from ._evaluator import Evaluator
from ._front import Front, solve_front
from ._instance import Instance, generate
from ._plan import Improvement, Plan
from ._plant import Plant
from ._reading import read
from ._simulating import simulate
from ._simulation import Simulation
from ._solving import Method, Parameter, evaluate, last_interrupted, methods, solve
from ._study import Run, StudyResult, run_study
from ._table import Table
from ._verify import Fault, Verdict, verify

__version__: str = _native.VERSION

__all__ = [
    "Comparison",
    "Evaluator",
    "Fault",
    "Front",
    "Improvement",
    "InputError",
    "InputWarning",
    "Instance",
    "Interrupted",
    "Method",
    "Parameter",
    "Plan",
    "Plant",
    "Promise",
    "Run",
    "Simulation",
    "StudyResult",
    "Table",
    "Verdict",
    "compare",
    "evaluate",
    "generate",
    "last_interrupted",
    "methods",
    "promise",
    "read",
    "run_study",
    "simulate",
    "solve",
    "solve_front",
    "verify",
]

# Tracebacks and pickles then name what is public, and outlast any change of the modules behind it.
for _name in __all__:
    globals()[_name].__module__ = __name__
