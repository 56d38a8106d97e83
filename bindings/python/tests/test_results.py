"""Reports, verification, thresholds, maps and simulations."""

import doctest
import json
import math
import pickle
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import lindet
import numpy as np
import pandas as pd
import pytest

SEDENTARY = {"D": 1, "mu": 1, "gamma1": (0.5, 4), "gamma2": 1, "r": (0.5, 2)}


@pytest.fixture
def study(root):
    folder = root / "examples" / "thistle"
    stays, moves = (pd.read_csv(folder / name, index_col=0) for name in ("stays.csv", "moves.csv"))
    kernel = lindet.radial(np.loadtxt(folder / "seeds.csv", skiprows=1))
    return lindet.certify("stage-structured", stays=stays, moves=moves, kernel=kernel, crowding="1/(1 + n/4)")


def test_the_study_gives_the_enclosure_of_the_tutorial(study):
    assert (study.invasion, study.determinacy) == ("yes", "linear")
    assert study.speed == lindet.Enclosure("1.258033934208331", "1.258033934208346")


def test_the_study_gives_what_the_command_gives(study, command):
    theirs, ours = json.loads(command("certify", "examples/thistle/study.toml", "--json")), json.loads(study.to_json())
    assert theirs.pop("problem")["stages"] == ours.pop("problem")["stages"]
    assert ours == theirs


def test_a_report(rates):
    report = lindet.certify("lotka-volterra", rates, d2=1)
    assert f"{report.invasion} {report.determinacy} {report.front}" == "yes linear None"
    lo, hi = report.speed
    assert (
        Fraction(lo) ** 2 <= report.speed.lo_exact**2 < Fraction(4, 3) < report.speed.hi_exact**2 <= Fraction(hi) ** 2
    )
    assert report.theorems["llw-2.1"].status == "holds" and report.invasion_criterion.status == "holds"
    assert "1.1547" in str(report) and "1.1547" in repr(report) and report.equilibria
    assert pickle.loads(pickle.dumps(report)).values == report.values
    assert lindet.certify("lotka-volterra", rates, d2=32, barriers=False).determinacy == "undecided"


def test_a_front_without_an_invasion():
    report = lindet.certify("reaction-diffusion", u_t="u_xx + u*(1-u)*(u-1/4)")
    assert (report.invasion, report.contained, report.speed, report.front) == ("no", True, None, "advances")
    assert math.sqrt(2) / 4 in report.front_speed
    assert report.behind["u"].lo == Fraction(json.loads(report.to_json())["behind"]["u"]["lo"])


def test_floats_are_rounded_outward():
    assert tuple(lindet.Enclosure("0.1", "0.3")) == (math.nextafter(0.1, 0), math.nextafter(0.3, 1))
    assert tuple(lindet.Enclosure("-0.5", "0.1")) == (-0.5, 0.1)
    assert tuple(lindet.Enclosure("1e400", "1e400")) == (sys.float_info.max, math.inf)
    assert tuple(lindet.Enclosure("1e-400", "1e-400")) == (0, 5e-324)
    assert tuple(lindet.Enclosure("inf", "inf")) == (math.inf, math.inf)


def test_names_stay_text_in_a_notebook():
    name = "<script>&"
    report = lindet.certify(
        "stage-structured", stays=0.5, moves=2, kernel="laplace(1)", stages=[name], sensitivity=True
    )
    assert name in "".join(ElementTree.fromstring(report._repr_html_()).itertext())
    # A speed is proportional to the kernel's scale.
    assert 1 in report.elasticity.kernel[0][1] and report.sensitivity.moves[0][0].lo > 0


def test_verify(rates, tmp_path):
    report, path = lindet.certify("lotka-volterra", rates, d2=1), tmp_path / "report.json"
    path.write_text(report.to_json(), encoding="utf-16")
    for source in [report, report.to_json(), report.to_json().encode(), path, str(path)]:
        assert lindet.verify(source).report.determinacy == "linear"
    forged = json.loads(report.to_json())
    forged["values"]["speed"] = {"lo": "2", "hi": "3"}
    with pytest.raises(lindet.RejectedError) as caught:
        lindet.verify(json.dumps(forged))
    assert caught.value.claim == "values.speed"
    for unreadable in ["", "{}", b"\x80", tmp_path / "none.json", 3]:
        with pytest.raises(lindet.InputError):
            lindet.verify(unreadable)


def test_threshold():
    report = lindet.threshold("sedentary", SEDENTARY | {"gamma1": 2.5}, vary="r")
    assert 1.25 in report.threshold and "only-flip" in report.notes
    assert 1.25 in lindet.verify(report).report.threshold
    with pytest.raises(lindet.InputError, match="`mu`"):
        lindet.threshold("sedentary", SEDENTARY, vary="mu")


def test_map():
    plane = lindet.map("sedentary", SEDENTARY, x="γ1", y="r", budget=50)
    assert plane.x == "gamma1" and sum((c.x[1] - c.x[0]) * (c.y[1] - c.y[0]) for c in plane.cells) == Fraction(21, 4)
    assert sum(plane.shares.values()) == 1 and "no invasion" in str(plane)
    assert ElementTree.fromstring(plane._repr_svg_()).tag.endswith("svg")
    table = plane.to_pandas()
    assert table.groupby("region")["share"].sum()["no-invasion"] == plane.shares["no-invasion"] > 0


def test_a_map_is_drawn_as_by_the_command(command, tmp_path):
    words = "map sedentary D=1 mu=1 gamma2=1 --x gamma1=0.5..4 --y r=0.5..2 --log-y --budget 50 -o"
    command(*words.split(), tmp_path / "map.svg")
    plane = lindet.map("sedentary", SEDENTARY, x="gamma1", y="r", log_y=True, budget=50)
    assert plane.to_svg() == (tmp_path / "map.svg").read_text()


def test_simulate():
    run = lindet.simulate("reaction-diffusion", u_t="u_xx + u*(effort - u)", effort=4)
    assert run.fate == "spreads" and run.speed.value == pytest.approx(4, rel=0.05) and "not proved" in str(run)
    assert len(run.profiles[-1].places) == len(run.profiles[-1].densities["u"]) > 0
    assert lindet.simulate("fisher", D=1, f="u*(1-u)", habitat=2).fate == "dies-out"


def test_every_example_is_a_problem():
    for name, model in lindet.models().items():
        assert lindet.certify(model, model.example, barriers=False).model == name


def test_numpy_and_pandas_are_optional():
    script = """
import sys, lindet
assert lindet.certify("stage-structured", stays=[[0.5]], moves=[[2]], kernel=lindet.radial([1, 2])).invasion == "yes"
assert not {"numpy", "pandas"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_the_manual(root, monkeypatch):
    monkeypatch.chdir(root)
    for result in [doctest.testfile("docs/python.md", module_relative=False), doctest.testmod(lindet)]:
        assert result.attempted and not result.failed
