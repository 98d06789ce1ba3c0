import sys

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure
from support import assert_close

import portwise as pw
from portwise import elements, plot

F = pw.Frequency.linear(0, "2 GHz", 21)
CABLE = elements.line(F, 50, length=0.2, velocity=2e8) @ elements.attenuator(F, 6)


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


def legend(ax):
    ax.figure.canvas.draw()
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_magnitude():
    ax = plot.magnitude(CABLE)
    assert legend(ax) == ["S11", "S21", "S12", "S22"]
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Frequency [GHz]", "Magnitude [dB]")
    assert "0.5" in [label.get_text() for label in ax.get_xticklabels()]
    assert_close(ax.lines[1].get_ydata(), -6)


def test_entries_with_units():
    assert plot.magnitude(CABLE.to(pw.ZParams)).get_ylabel() == "Magnitude [dB re 1 ohm]"
    ax = plot.magnitude(CABLE.to(pw.AParams), [(1, 1), (2, 1)])
    assert legend(ax) == ["A [dB]", "C [dB re 1 siemens]"]


def test_phase_on_given_axes_with_a_log_scale():
    _, ax = pyplot.subplots()
    assert plot.phase([CABLE, CABLE @ CABLE], (2, 1), ax=ax, log=True, unwrap=True) is ax
    assert (legend(ax), ax.get_xscale()) == (["1: S21", "2: S21"], "log")
    assert_close(ax.lines[1].get_ydata()[-1], -1440)


def test_group_delay():
    ax = plot.group_delay((CABLE @ CABLE).to(pw.ZParams))
    assert (legend(ax), ax.get_ylabel()) == (["S21"], "Group delay [ns]")
    assert_close(ax.lines[0].get_ydata(), 2)


def test_a_smith_chart_puts_an_impedance_on_its_circles():
    ax = plot.smith(pw.ZParams(F, 30 + 40j, z0=30 + 40j))
    plot.smith(pw.ZParams(F, 50 + 50j), ax=ax)
    assert_close(ax.lines[0].get_xydata(), 0, atol=1e-15)
    assert_close(ax.lines[1].get_xydata(), [0.2, 0.4])
    assert [text.get_text() for text in ax.texts].count("+j1") == 1
    assert "50 ohm" in ax.get_xlabel()


def test_labels_stay_text():
    ax = plot.magnitude({"_a": CABLE, r"$\bad$": CABLE}, (2, 1))
    assert legend(ax) == [" _a: S21", r"\$\bad\$: S21"]


def test_bad_arguments():
    with pytest.raises(pw.PortError, match="no port 3"):
        plot.magnitude(CABLE, (3, 1))
    with pytest.raises(pw.PortError, match=r"like \(2, 1\)"):
        plot.magnitude(CABLE, "S21")
    with pytest.raises(TypeError, match="network"):
        plot.smith(np.eye(2))
    assert not pyplot.get_fignums()


def test_without_matplotlib_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"portwise\[plot\]"):
        plot.smith(CABLE)


@pytest.mark.parametrize("twin", [False, True])
@pytest.mark.parametrize("order", [1, -1])
def test_shared_axes_have_one_unit(twin, order):
    first, second = Figure().subplots(2, sharex=True)
    axes = first, first.twinx() if twin else second
    for top, ax in zip([2e9, 5e7][::order], axes, strict=True):
        plot.magnitude(pw.SParams([1e6, top], 0.5), ax=ax)
    assert [ax.get_xlabel() for ax in axes] == ["Frequency [GHz]"] * 2
    assert first.xaxis.get_major_formatter()(5e8, 0) == "0.5"


def test_a_second_delay_takes_the_unit_of_the_first(tmp_path):
    ax = Figure().subplots()
    for metres in 3, 0.003:
        plot.group_delay({"m\udce4ssung": pw.elements.line([0, 1e6], 50, length=metres)}, ax=ax)
    assert ax.get_ylabel() == "Group delay [ns]"
    assert ax.lines[1].get_ydata()[0] == pytest.approx(0.003 / 0.299792458)
    plot.save(ax, tmp_path / "delay.png")
    assert (tmp_path / "delay.png").read_bytes().startswith(b"\x89PNG")
