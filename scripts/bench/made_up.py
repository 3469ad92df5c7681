"""Made-up plants in instance format 3, for tuning and for sizes that no file has."""

import itertools
from random import Random
from typing import Any

Plant = dict[str, Any]
Step = dict[str, Any]

DAY = 1440


def plant(machines: list[dict[str, Any]], jobs: list[dict[str, Any]], **more: Any) -> Plant:
    return {"version": 3, **more, "machines": machines, "jobs": jobs}


def named(station: str, count: int) -> list[str]:
    return [f"{station} {number}" for number in range(1, count + 1)]


def work_in(route: list[Step]) -> int:
    return sum(it.get("time") or min(it["on"].values()) + it.get("wait", 0) for it in route)


def wafer_line(lots: int, seed: int, scale: int = 1) -> Plant:
    """Furnaces, unequal and unqualified tools, masks, queue times, and lots half-way through."""
    random = Random(seed)
    counts = {"Clean": 2, "Furnace": 2, "Coat": 2, "Stepper": 2, "Develop": 1, "Measure": 1}
    counts |= {"Etch": 3, "Strip": 1, "Metal": 1, "Test": 1}
    tools = {station: named(station, scale * count) for station, count in counts.items()}
    slowness = {it: random.choice([1, 1.1, 1.3]) for it in tools["Stepper"] + tools["Etch"]}

    def step(station: str, time: int, share: float = 1, **more: Any) -> Step:
        qualified = [it for it in tools[station] if random.random() < share]
        qualified = qualified or [random.choice(tools[station])]
        return {"on": {it: round(time * slowness.get(it, 1)) for it in qualified}, **more}

    def layer(mask: str, is_metal: bool) -> list[Step]:
        recipe, time = random.choice([("Oxide", 340), ("Nitride", 280), ("Anneal", 200)])
        furnace = step("Furnace", time, 0.7, family=recipe, within=240, pause=False)
        return [
            step("Clean", 32),
            step("Metal", 64, within=random.choice([120, 180])) if is_metal else furnace,
            step("Coat", 36, 0.85),
            step("Stepper", 42, 0.7, family=mask, within=480),
            step("Develop", 20, within=240),
            step("Measure", 14),
            step("Etch", random.choice([60, 80, 110]), 0.7),
            step("Strip", 20),
        ]

    masks = [[f"Mask {it}-{at}" for at in range(random.choice([3, 3, 4]))] for it in range(3)]
    products = [[it for at, mask in enumerate(own) for it in layer(mask, at > 1)] for own in masks]
    days = max(1, lots // (20 * scale))
    jobs = []
    for number in range(lots):
        route = [dict(it) for it in random.choice(products)] + [step("Test", 55)]
        if random.random() < 0.35:
            for it in route:
                if "pause" not in it:
                    it["on"] = {tool: round(0.6 * time) for tool, time in it["on"].items()}
        done = random.randrange(1, len(route) - 1) if number < min(0.6 * lots, 36 * scale) else 0
        release = 0 if done else DAY * random.randrange(days)
        while done and "within" in route[done]:
            done += 1
        if done:
            route[done - 1]["actual"] = {"end": -random.randrange(300)}
        due = release + round(work_in(route[done:]) * random.uniform(0.8, 1.8))
        jobs.append(
            {"release": release, "due": due, "weight": random.choice([1, 1, 2, 4]), "route": route}
        )
    machines: list[dict[str, Any]] = [
        {"name": it, "station": station} | ({"capacity": 4} if station == "Furnace" else {})
        for station, names in tools.items()
        for it in names
    ]
    machines[6 * scale]["down"] = [[1500, 1760]]
    pairs = itertools.permutations(itertools.chain(*masks), 2)
    setups = [{"station": "Stepper", "from": a, "to": b, "time": 10} for a, b in pairs]
    return plant(machines, jobs, unit="minutes", setups=setups)


def paint_shop(orders: int, seed: int, scale: int = 1) -> Plant:
    """Shifts, operators with skills, colour changes, drying, ovens by size, and work outside."""
    random = Random(seed)
    hours = {"Early": (360, 860), "Late": (860, 1360), "Both": (360, 1360)}
    shifts = {
        name: {"period": 7 * DAY, "open": [[day * DAY + a, day * DAY + b] for day in range(5)]}
        for name, (a, b) in hours.items()
    }
    stations = {"Blast": (1, "Both"), "Mask": (2, "Early"), "Booth": (2, "Both")}
    stations |= {"Sand": (2, "Both"), "Check": (1, "Early"), "Oven": (1, "")}
    machines = [
        {"name": it, "station": station} | ({"shift": shift} if shift else {"capacity": 150})
        for station, (count, shift) in stations.items()
        for it in named(station, scale * count)
    ]
    crew = [(["Paint"], "Early"), (["Paint", "Prepare"], "Early"), (["Paint"], "Late")]
    crew += [(["Prepare"], "Early"), (["Prepare"], "Early"), (["Prepare"], "Late")]
    operators = [
        {"name": f"Operator {number}", "skills": skills, "shift": shift}
        for number, (skills, shift) in enumerate(scale * crew, 1)
    ]
    colours = ["Primer", "Black", "White", "Blue"]
    setups = [
        {"station": "Booth", "from": a, "to": b, "time": 30 if b == "White" else 15}
        for a, b in itertools.permutations(colours, 2)
    ]

    def step(station: str, time: float, **more: Any) -> Step:
        names = named(station, scale * stations[station][0])
        return {"name": station, "on": dict.fromkeys(names, round(time)), **more}

    def job() -> dict[str, Any]:
        size, cure = random.choice([20, 40, 60, 80]), random.choice([60, 120])
        coat = step("Booth", 20 + 1.5 * size, skill="Paint", wait=30, pause=False)
        coat["family"] = random.choice(colours[1:])
        sand = step("Sand", 2 * size, skill="Prepare")
        blast, mask = (step(it, 15 + size, skill="Prepare") for it in ("Blast", "Mask"))
        primed = [coat | {"family": "Primer", "wait": 240}, sand]
        route = random.choice(
            [
                [blast, {"time": 2 * DAY}, mask],
                [sand, *primed, coat],
                [blast, mask, *primed],
                [mask, *primed],
            ]
        )
        route += [coat, step("Oven", cure, family=f"Cure {cure}", within=240), step("Check", size)]
        release = DAY * random.randrange(max(3, orders // (10 * scale)))
        due = release + round(work_in(route) * random.uniform(1.0, 2.6)) + 400
        return {"size": size, "release": release, "due": due, "route": route}

    jobs = [job() for _ in range(orders)]
    return plant(machines, jobs, unit="minutes", shifts=shifts, operators=operators, setups=setups)


def plain(machines: int, routes: list[list[dict[int, int]]]) -> Plant:
    """Each step has its time by the number of each machine that can do it."""
    jobs = [
        {"route": [{"on": {f"M{machine}": time for machine, time in on.items()}} for on in route]}
        for route in routes
    ]
    return plant([{"name": f"M{number}"} for number in range(machines)], jobs)


def job_shop(jobs: int, machines: int, seed: int, parts: int = 1) -> Plant:
    """Each job visits each machine once, and all of one part of them before any of the next."""
    random, size = Random(seed), machines // parts
    visits = (
        [size * part + it for part in range(parts) for it in random.sample(range(size), size)]
        for _ in range(jobs)
    )
    return plain(machines, [[{it: random.randint(1, 99)} for it in each] for each in visits])


def flexible_job_shop(jobs: int, machines: int, steps: int, seed: int, is_equal: bool) -> Plant:
    """Each step has up to four machines, on which its times are equal or unrelated."""
    random = Random(seed)

    def step() -> dict[int, int]:
        time = random.randint(10, 99)
        able = random.sample(
            range(machines), random.choice([1, 1, 2] if is_equal else [1, 2, 3, 4])
        )
        return {it: time if is_equal else random.randint(5, 19) for it in able}

    return plain(machines, [[step() for _ in range(steps)] for _ in range(jobs)])


def hybrid_flow_shop(jobs: int, stages: int, seed: int) -> Plant:
    """Three equal machines at each stage."""
    random = Random(seed)
    routes = [
        [dict.fromkeys(range(3 * it, 3 * it + 3), random.randint(1, 99)) for it in range(stages)]
        for _ in range(jobs)
    ]
    return plain(3 * stages, routes)
