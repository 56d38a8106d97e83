"""Ctrl-C, threads and forks."""

import multiprocessing
import os
import signal
import threading
import time

import lindet
import pandas as pd
import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="it sends signals and forks")

PUSHED = {"d1": 1, "d2": 32, "r1": 1, "r2": 1, "a1": "2/3", "a2": "4/3"}
PLANE = PUSHED | {"d2": (1, 100), "a2": (1, 8)}
SEEDS = lindet.radial(range(1, 20_000))
LONG = {
    "point": lambda: lindet.certify(
        "stage-structured", stays=0.5, moves=2, kernel=SEEDS, crowding="(1 + 9*n)/(1 + n)^2", budget=10**6
    ),
    "ranges": lambda: lindet.certify("lotka-volterra", PLANE, budget=10**6),
    "threshold": lambda: lindet.threshold("lotka-volterra", PUSHED | {"d2": (1, 100)}, vary="d2", budget=10**6),
    "map": lambda: lindet.map("lotka-volterra", PLANE, x="a2", y="d2", budget=10**6),
    "simulate": lambda: lindet.simulate("lotka-volterra", PUSHED, duration=20_000, effort=1000),
    "batch": lambda: lindet.batch("lotka-volterra", pd.DataFrame({"d2": range(30, 3000)}), PUSHED),
}


def is_idle():
    before = time.process_time()
    time.sleep(0.1)
    return time.process_time() - before < 0.005


@pytest.mark.parametrize("name", LONG)
def test_ctrl_c_stops_the_work(name):
    # The timer runs only if the call has released the interpreter.
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            LONG[name]()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, handler)
    assert any(is_idle() for _ in range(100))
    assert invasion_over_a_range() == "yes"


def invasion_over_a_range():
    return lindet.certify("lotka-volterra", PUSHED | {"d2": (0.5, 1)}).invasion


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_a_forked_process_gets_its_own_threads():
    assert invasion_over_a_range() == "yes"
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(invasion_over_a_range).get(60) == "yes"
