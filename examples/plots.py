"""The four plots of an amplifier, in its fixtures and bare: python examples/plots.py [PICTURE]"""

import sys
from pathlib import Path

from matplotlib import pyplot

import portwise as pw
from portwise import plot

here = Path(__file__).parent
nets = {
    "measured": pw.read_touchstone(here / "measured.s2p"),
    "bare": pw.read_touchstone(here / "amplifier.s2p"),
}

figure, ((a, b), (c, d)) = pyplot.subplots(2, 2, figsize=(10, 7.5), layout="constrained")
plot.magnitude(nets, [(2, 1), (1, 1)], ax=a, log=True)
plot.smith(nets, [(1, 1), (2, 2)], ax=b)
plot.phase(nets, (2, 1), ax=c)
plot.group_delay(nets, ax=d)
figure.savefig(sys.argv[1] if len(sys.argv) > 1 else "plots.png", dpi=90, bbox_inches="tight")
