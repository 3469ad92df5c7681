"""Threads, signals, pickles and the command."""

import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
import time
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from conftest import FEATURES, PROGRAM, REAL_SHOP, command, script, skip_if_left_out

import rpfs

#: Far more than any machine needs, and far less than the work that is interrupted.
PATIENCE = 30


def interrupted(code: str) -> tuple[int, str, str]:
    """Ctrl-C, soon after the script's first line of output."""
    with script(code) as child:
        try:
            assert child.stdout and child.stdout.readline()
            time.sleep(0.4)
            child.send_signal(signal.SIGINT)
            output, errors = child.communicate(timeout=PATIENCE)
        finally:
            child.kill()
    return child.returncode, output, errors


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_ctrl_c_leaves_the_best_plan_and_a_clean_exit(method: str) -> None:
    skip_if_left_out(method)
    assert interrupted(f"""
        shop = rpfs.generate("60x20x3", 3)
        try:
            print("ready")
            rpfs.solve(shop, "{method}", time_limit=600)
        except KeyboardInterrupt as stop:
            print(stop.plan.stop, stop.plan is rpfs.last_interrupted(), len(stop.plan.order))
        print(rpfs.solve(shop, "edd").stop)
        raise SystemExit(7)
    """) == (7, "interrupted True 60\nfinished\n", "")


@pytest.mark.parametrize(
    "work",
    [
        "rpfs.Evaluator(shop)(np.broadcast_to(shop.indices, (10**8, 60)))",
        "rpfs.run_study(instances=[shop], methods=['ga'], budget={'seconds': 600})",
        "rpfs.run_study(instances=[shop], methods=[sleep], budget={'seconds': 600})",
    ],
)
def test_ctrl_c_ends_other_long_work(work: str) -> None:
    _, _, errors = interrupted(f"""
        import time, numpy as np
        shop, sleep = rpfs.generate("60x20x3", 3), lambda run: time.sleep(600)
        print("ready")
        {work}
    """)
    assert errors.endswith("KeyboardInterrupt\n")


def test_ctrl_c_can_be_tested_in_the_background() -> None:
    usual = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        _, _, errors = interrupted("""
            print("ready")
            rpfs.solve(rpfs.generate("60x20x3", 3), "ga", time_limit=20)
        """)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert "rpfs.Interrupted" in errors


def test_an_interpreter_that_ignores_ctrl_c_solves_on() -> None:
    assert interrupted("""
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        print("ready")
        print(rpfs.solve(rpfs.generate("60x20x3", 3), "ga", time_limit=1).stop)
    """) == (0, "time-limit\n", "")


@pytest.mark.parametrize("work", ["solve", "evaluator"])
def test_other_threads_run_meanwhile(work: str) -> None:
    shop = rpfs.generate("60x20x3", 3)
    score, orders = rpfs.Evaluator(shop), np.tile(shop.indices, (2000, 1))
    go, has_run = threading.Event(), threading.Event()

    def meanwhile() -> None:
        go.wait()
        has_run.set()

    other = threading.Thread(target=meanwhile)
    usual = sys.getswitchinterval()
    # Now the other thread gets its turn only if this one lets go of the lock.
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(200):
            if not has_run.is_set():
                rpfs.solve(shop, "ga", time_limit=0.01) if work == "solve" else score(orders)
        assert has_run.is_set()
    finally:
        sys.setswitchinterval(usual)
        other.join()


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_the_interpreter_ends_under_a_solving_thread(method: str) -> None:
    skip_if_left_out(method)
    child = script(f"""
        import threading, time
        shop = rpfs.generate("60x20x3", 3)
        keywords = dict(method="{method}", time_limit=600, callback=lambda found: None)
        threading.Thread(target=rpfs.solve, args=[shop], kwargs=keywords, daemon=True).start()
        time.sleep(0.2)
    """)
    assert child.communicate(timeout=PATIENCE) == ("", "") and child.returncode == 0


def test_pickles_keep_everything() -> None:
    shop = rpfs.generate("6x3x3", 3, features=f"{FEATURES},{REAL_SHOP}")
    first = rpfs.solve(shop, "sa", then="makespan", evaluations=300)
    second = rpfs.solve(shop, "ig", evaluations=300, from_plan=first, now=150.5)
    for plan in (first, second, rpfs.evaluate(shop, shop.indices)):
        copy = pickle.loads(pickle.dumps(plan))
        assert copy.instance == plan.instance
        assert (copy.to_dict(), copy.trace) == (plan.to_dict(), plan.trace)
        assert copy.to_html() == plan.to_html()
    assert second.instance != shop
    assert pickle.loads(pickle.dumps(rpfs.Evaluator(shop)))(first.indices) == first.value


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_a_pool_solves_as_this_process_does(start: str) -> None:
    shops = [rpfs.generate("9x4x2", 3, seed) for seed in range(4)]
    solve = partial(rpfs.solve, threads=2)
    values = [solve(shop).value for shop in shops]
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert [plan.value for plan in pool.map_async(solve, shops).get(PATIENCE)] == values
        with pytest.raises(rpfs.InputError):
            pool.apply(rpfs.generate, ["0x1x1"])


def test_the_command_has_its_own_exit_statuses() -> None:
    assert command("--version").stdout == f"rpfs {rpfs.__version__}\n"
    assert command("solve").returncode == command("solve", "missing.csv").returncode == 2
    status, output, _ = interrupted("""
        import sys, rpfs.__main__
        rpfs.generate("60x20x3", 3).save("shop.json")
        sys.argv = "rpfs solve shop.json --json --time-limit 600".split()
        print("numpy" in sys.modules and sys.exit("NumPy slows the start"))
        rpfs.__main__.main()
    """)
    assert status == 130 and '"interrupted"' in output


def test_slurm_starts_the_command_and_not_the_interpreter() -> None:
    for out, program in (("a", [str(PROGRAM)]), ("b", [sys.executable, "-m", "rpfs"])):
        subprocess.run([*program, "experiment", "slurm", "quick", "--out", out], check=True)
        scripts = [path.read_text() for path in Path(out, "slurm").glob("*.sh")]
        assert scripts and all(str(PROGRAM) in text for text in scripts)
