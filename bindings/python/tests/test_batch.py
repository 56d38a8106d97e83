"""From a table to a table."""

import io

import lindet
import numpy as np
import pandas as pd
import pytest


def test_it_answers_as_the_command_does(root, command):
    ours = lindet.batch("lotka-volterra", pd.read_csv(root / "examples/sites.csv"), d1=1, r1=1, r2=1)
    text = command("batch", "lotka-volterra", "examples/sites.csv", "d1=1", "r1=1", "r2=1")
    theirs = pd.read_csv(io.StringIO(text), dtype=str)
    assert list(ours.columns) == list(theirs.columns) and list(ours.determinacy) == list(theirs.determinacy)
    bounds = theirs.dropna(subset="speed_lo")
    expected = [list(lindet.Enclosure(*ends)) for ends in zip(bounds.speed_lo, bounds.speed_hi)]
    assert ours.loc[bounds.index, ["speed_lo", "speed_hi"]].to_numpy().tolist() == expected


def test_rows_stand_alone_and_the_table_is_kept(rates):
    cells = {"D2": [1, -1, None, True, (0.5, 1)], "error": list("abcde"), 7: pd.Categorical(list("xxyyz"))}
    table = pd.DataFrame(cells, index=pd.Index([5, 5, 3, 2, 1], name="site"))
    before = table.copy()
    answers = lindet.batch("lotka-volterra", table, rates, d2=32, barriers=False)
    pd.testing.assert_frame_equal(table, before)
    pd.testing.assert_frame_equal(answers.iloc[:, :3], table.rename(columns={"error": "input_error"}))
    assert list(answers.determinacy.fillna("")) == ["linear", "", "undecided", "", "linear"]
    assert ["`d2`" in error for error in answers.error.fillna("")] == [False, True, False, True, False]
    assert answers.speed_lo.iloc[0] == lindet.certify("lotka-volterra", rates, d2=1).speed.lo
    assert list(lindet.batch("lotka-volterra", table[:0], rates).columns) == list(answers.columns)


def test_what_spoils_every_row_is_raised(rates):
    table = pd.DataFrame({"d2": [1]})
    for key, own, shared in [
        ("d1", table, {}),
        ("d1", table, rates | {"d1": -1}),
        ("d2", table.assign(D2=2), rates),
        ("table", table.rename(columns={"d2": "other"}), rates),
        ("table", [1], rates),
    ]:
        with pytest.raises(lindet.InputError) as caught:
            lindet.batch("lotka-volterra", own, shared)
        assert caught.value.key == key


def test_typed_systems():
    table = pd.DataFrame({"budget": [1, 4], "u": ["a species", "is no parameter"]})
    answers = lindet.batch("reaction-diffusion", table, u_t="u_xx + budget*u*(1-u)", budget=20_000)
    assert list(answers.speed_lo) == pytest.approx([2, 4])
    table = pd.DataFrame({"u_t": ["u_xx + a*u*(1-u)", "u_xx + b*u*(1-u)"], "a": 1, "b": 9})
    assert list(lindet.batch("reaction-diffusion", table).speed_hi) == pytest.approx([2, 6])


def test_a_column_may_spell_a_keyword_as_the_call_does():
    answers = lindet.batch(
        "reaction-diffusion", pd.DataFrame({"lambda_": [1, 4]}), u_t="u_xx + lambda*u*(1-u)", lambda_=9
    )
    assert list(answers.speed_lo) == pytest.approx([2, 4])


def test_a_growth_law_and_a_rate_replace_each_other():
    table = pd.DataFrame({"r": [4, None, 4], "f": [None, None, "u*(1-u)"]})
    answers = lindet.batch("sedentary", table, D=1, mu=1, gamma1=3, gamma2=2, r=0.5)
    assert list(answers.invasion[:2]) == ["yes", "no"] and "both" in answers.error[2]


def test_a_label_that_looks_like_part_of_the_problem_is_pointed_out():
    table = pd.DataFrame({"Model": ["x"], "r (per year)": [3], "D": [1], "D [km]": [2], "site (old)": ["y"]})
    with pytest.warns(lindet.InputWarning) as caught:
        lindet.batch("fisher", table, r=1)
    advice = [str(warning.message).split("; ")[1] for warning in caught]
    assert advice == ["every row is read as fisher", "name it `r` if it holds that parameter"]


def test_matrices_and_kernels_in_cells():
    table = pd.DataFrame({"moves_1_1": np.array([0.1, 2], dtype="float32"), "kernel": [lindet.laplace(1), [1, 2]]})
    with pytest.warns(lindet.InputWarning, match="row 1: sample"):
        answers = lindet.batch("stage-structured", table, stays=[[0.9]], moves=[[0]])
    assert list(answers.invasion) == ["no", "yes"]
    table = pd.DataFrame({"moves": [[[0.1]], [[2]]]})
    assert list(lindet.batch("stage-structured", table, stays=0.5, kernel="laplace(1)").invasion) == ["no", "yes"]
