"""Six kinds of plot in one figure: python examples/plots.py [PICTURE]"""

import sys
from pathlib import Path

from matplotlib import pyplot

import portwise as pw
from portwise import metrics, noise, plot

here = Path(__file__).parent
nets = {"measured": pw.read(here / "measured.s2p"), "bare": pw.read(here / "amplifier.s2p")}
fet = pw.read(here / "transistor.s2p", noise=True).at("2 GHz")
sources = {
    "unstable": metrics.stability_circle(fet, "source"),
    "19 dB gain": metrics.gain_circle(fet, 19, "source"),
    "0.7 dB noise": noise.circle(fet, 0.7),
}

_, ((a, b), (c, d), (e, f)) = pyplot.subplots(3, 2, figsize=(11, 11), layout="constrained")
plot.magnitude(nets, ["S21", "S11"], ax=a, log=True)
plot.smith(nets, ax=b)
plot.impedance(pw.read(here / "capacitor.s2p"), fixture="series", label="100 pF", ax=c)
plot.circles(sources, ax=d)
plot.phase(nets, "S21", ax=e, unwrap=True)
plot.group_delay(pw.read(here / "filter.s2p"), label="filter", ax=f)
plot.save(a, sys.argv[1] if sys.argv[1:] else "plots.png")
