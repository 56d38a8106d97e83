"""What Python's values mean in a problem."""

import ctypes
import pickle
import platform
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import lindet
import numpy as np
import pandas as pd
import pytest

NAMES = ["young", "old"]
STAYS, MOVES = [[0.2, 0], [0.4, 0.5]], [[0, 4], [0, 0]]


def refused(key, call, *arguments, **keywords):
    with pytest.raises(ValueError) as caught:
        call(*arguments, **keywords)
    assert caught.value.key == key and f"`{key}`" in str(caught.value)
    return caught.value


def staged(**changes):
    return lindet.certify("stage-structured", {"stays": STAYS, "moves": MOVES, "kernel": "laplace(2)"} | changes)


def frame(rows, names=NAMES):
    return pd.DataFrame(rows, index=names, columns=names)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.1, "0.1"),
        (0.1 + 0.2, "0.30000000000000004"),
        (1e22, "1e+22"),
        (1e-7, "1e-07"),
        (np.float64(0.1), "0.1"),
        (np.float32(0.1), "0.1"),
        (np.float32(100), "1e+2"),
        (np.float16(0.1), "0.1"),
        (np.array(0.1, dtype="float32"), "0.1"),
        (np.uint8(3), "3"),
        (2**70 + 1, "1180591620717411303425"),
        (Fraction(2, 3), "2/3"),
        (Decimal("1.10E+3"), "1.10E+3"),
        ((0.5, Fraction(2, 3)), "0.5..2/3"),
        ("1/4", "1/4"),
    ],
)
def test_a_number_is_exact(value, text):
    assert lindet.certify("fisher", D=value, f="u*(1-u)").parameters["D"] == text


def test_a_float_is_its_decimal_and_not_its_double():
    # The double nearest to 0.1 is above 1/10, and would grow.
    assert lindet.certify("stage-structured", stays=[[0.1]], moves=[[0.9]], kernel="laplace(1)").invasion == "no"


BAD = [True, np.True_, None, np.nan, np.inf, np.float32("nan"), Decimal("NaN"), pd.NA, np.ma.masked, 1j, b"1"]
BAD += [[1, 2], np.array([1, 2]), (1, 2, 3), (1, None), (2, 1), -1, "", "\ud800", np.timedelta64(1), 10**5000]


@pytest.mark.parametrize("value", BAD, ids=range(len(BAD)))
def test_a_bad_number_names_its_key(rates, value):
    refused("d2", lindet.certify, "lotka-volterra", rates, d2=value)


def test_bad_keys_and_options(rates):
    assert pickle.loads(pickle.dumps(refused("d2", lindet.certify, "lotka-volterra", rates))).key == "d2"
    refused("model", lindet.certify, "lotka", rates)
    refused("model", lindet.certify, None)
    assert "name" in str(refused("model", lindet.certify, "reaction-diffusion", u_t="u_xx + model*u*(1-u)", model=1))
    refused("parameters", lindet.certify, "fisher", [1])
    for key, value in {"d3": 1, "d1": 2, "digits": 0, "budget": 2.5, "barriers": "no", "sensitivity": True}.items():
        refused(key, lindet.certify, "lotka-volterra", rates, d2=1, **{key: value})
    refused("dx", lindet.simulate, "lotka-volterra", rates, d2=1, dx=-1)
    refused("release", lindet.simulate, "lotka-volterra", rates, d2=1, habitat=5, release=1)


def test_options_leave_every_name_to_the_parameters():
    for name in ["digits", "budget", "barriers", "sensitivity", "parameters", "lambda", "lambda_"]:
        assert 4 in lindet.certify("reaction-diffusion", u_t=f"u_xx + {name}*u*(1-u)", **{name: 4}).speed
    assert 4 in lindet.certify("reaction-diffusion", u_t="u_xx + lambda*u*(1-u)", lambda_=4).speed
    both = lindet.certify("reaction-diffusion", {"u_t": "u_xx + digits*u*(1-u)", "digits": 2}, digits=30)
    assert both.parameters["digits"] == "2" and both.speed.hi_exact - both.speed.lo_exact < 1e-29
    two_sex = lindet.models("two-sex").example
    del two_sex["lambda"]
    assert lindet.certify("two-sex", two_sex, lambda_=14, barriers=False).parameters["lambda"] == "14"
    options = {*lindet.certify.__kwdefaults__, *lindet.simulate.__kwdefaults__, "x", "y", "vary"}
    assert not options & {key.name for model in lindet.models().values() for key in model.keys}


def test_kernels():
    mixture = np.float64(0.95) * lindet.gaussian(1) + lindet.laplace((5, 6)) * 0.05
    assert staged(kernel=mixture).parameters["kernel"] == "19/20*gaussian(1) + 1/20*laplace(5..6)"
    assert str(lindet.radial(np.array([0.1, 2], dtype="float32"))) == "radial(sample(0.1, 2))"
    assert str(lindet.sample((1, 2))) == str(lindet.sample(pd.DataFrame({"m": [1, 2]}))) == "sample(1, 2)"
    assert str(lindet.sample([1, 2, 3], [2, 0, 4])) == "atoms(1:1/3, 3:2/3)"
    single = [lindet.uniform, lindet.rooftop, lindet.cauchy]
    double = [lindet.wald, lindet.gamma, lindet.lattice, lindet.student, lindet.lognormal]
    for kernel in [*(own(1) for own in single), *(own(0.5, 2) for own in double), lindet.atoms([0, 1], [0.3, 0.7])]:
        assert staged(kernel=kernel).invasion == "yes"
    for bad in [
        (1, 2),
        3,
        [],
        [1, np.nan],
        ["1,5"],
        [(1, 2), (3, 4)],
        np.ones((3, 2)),
        [1, -2],
        0.5 * lindet.gaussian(1),
    ]:
        refused("kernel", staged, kernel=bad)
    refused("sample", lindet.sample, np.ma.array([1, 2], mask=[0, 1]))
    for bad in [[1], [0, 0], [1, -1], pd.Series([1, 2], index=[1, 0])]:
        refused("counts", lindet.sample, pd.Series([1, 2]), bad)


def test_a_bare_array_is_a_sample_along_a_line():
    with pytest.warns(lindet.InputWarning, match="along a line") as caught:
        assert staged(kernel=np.array([1, 2.5])).parameters["kernel"] == "sample(1, 2.5)"
        typed = lindet.certify("recursion", u_next="disperse(wind, 2*u/(1 + u))", wind=[1, 2])
    assert typed.parameters["wind"] == "sample(1, 2)" and caught[0].filename == __file__


def test_matrices():
    mixed = pd.DataFrame({0: np.array([0.2, 0.4], dtype="float32"), 1: pd.array([0, 0.5], dtype="Float32")})
    for stays in [np.array(STAYS), np.asfortranarray(STAYS, dtype="float32"), tuple(map(tuple, STAYS)), mixed]:
        assert staged(stays=stays).parameters == staged(stays="0.2 0; 0.4 0.5").parameters
    assert staged(stays=[[(0.1, 0.2), 0], ["2/5", 0.5]]).parameters["stays"] == "0.1..0.2 0; 2/5 0.5"
    assert "row 2, column 1" in str(refused("stays", staged, stays=[[0, 0], [np.nan, 0]]))
    for bad in [[], [0.2, 0.4], [[0.2, 0], [0.4]], np.zeros((2, 2, 2)), [["0 0"], ["0 0"]], np.eye(2, dtype=bool)]:
        refused("stays", staged, stays=bad)


def test_stages_are_matched_by_name():
    plain, backwards = staged(stages=NAMES), frame(MOVES).iloc[::-1, ::-1]
    assert staged(stays=frame(STAYS), moves=backwards).parameters == plain.parameters
    assert staged(stays=pd.DataFrame(STAYS, columns=NAMES)).parameters == plain.parameters
    assert staged(moves=backwards, stages="young, old").parameters == plain.parameters
    assert staged(stays=frame(STAYS), stages=["a", "b"]).stages == ("a", "b")
    assert staged(stays=frame(STAYS, ["[0,5)", 'the "rest"'])).stages == ("[0,5)", 'the "rest"')
    refused("stays", staged, stays=frame(STAYS).iloc[::-1])
    refused("stays", staged, stays=pd.DataFrame(STAYS).iloc[::-1])
    refused("stays", staged, stays=frame(STAYS).reset_index())
    refused("moves", staged, stays=frame(STAYS), moves=frame(MOVES, ["young", "adult"]))
    refused("stages", staged, stays=frame(STAYS), stages=["old", "other"])


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the modes' numbers differ between processors")
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00])
def test_nothing_is_proved_while_the_rounding_mode_is_changed(mode):
    saved, set_rounding = staged().to_json(), ctypes.CDLL(None).fesetround
    assert set_rounding(mode) == 0
    try:
        for call in (staged, lambda: lindet.verify(saved)):
            with pytest.raises(ValueError, match="how the processor rounds"):
                call()
    finally:
        set_rounding(0)
    lindet.verify(saved)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the modes' numbers differ between processors")
def test_a_changed_rounding_mode_leaves_no_trace_once_it_is_restored():
    # In a new process, where the refused call is the first to want the pool of threads.
    script = """
import ctypes, lindet, pytest
saved, set_rounding = lindet.certify("fisher", D=1, r=1).to_json(), ctypes.CDLL(None).fesetround
set_rounding(0x800)
with pytest.raises(ValueError, match="how the processor rounds"):
    lindet.verify(saved)
set_rounding(0)
lindet.verify(saved)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_numbered_stages_are_matched_by_their_numbers():
    stays, moves = (
        pd.DataFrame(own, index=[1, 2], columns=[1, 2]) for own in ([[0.2, 0], [0.4, 0.5]], [[0, 4], [0, 0]])
    )

    def speed(stays, moves):
        return lindet.certify("stage-structured", stays=stays, moves=moves, kernel="gaussian(1)").linear_speed.lo

    assert speed(stays, moves.loc[[2, 1], [2, 1]]) == speed(stays, moves)
    assert speed(stays.loc[[2, 1], [2, 1]], moves) == pytest.approx(speed(stays, moves))
    for other in (pd.DataFrame(moves.to_numpy()), [moves.loc[1], moves.loc[2, [2, 1]]]):
        with pytest.raises(lindet.InputError, match="`moves`"):
            speed(stays.loc[[2, 1], [2, 1]], other)


def test_fixed_width_and_huge_integers():
    assert np.int64(1000) in lindet.Enclosure("0.36514837167011071", "2000")
    with pytest.raises(lindet.InputError, match="`D`"):
        lindet.certify("fisher", D=[10**5000], r=1)
