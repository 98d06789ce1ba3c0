"""Differential TDR and insertion loss: python examples/channel_tdr.py [PICTURE]"""

import sys
from pathlib import Path

import numpy as np
from matplotlib import pyplot

import portwise as pw
from portwise import plot, timedomain

link = pw.read(Path(__file__).with_name("link.s4p")).mixed_mode([(1, 2), (3, 4)])
trace = timedomain.tdr(link, port=1)  # the differential port on the left
for ns in 0.4, 1.2, 2.0:
    print(f"{ns} ns: {np.interp(ns, trace.time.m_as('ns'), trace.values.m_as('ohm')):.0f} ohm")

_, (left, right) = pyplot.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
plot.tdr(link, ax=left)
plot.magnitude(link, ["Sdd21", "Sdd11", "Scd21"], ax=right)
plot.save(left, sys.argv[1] if sys.argv[1:] else "link.png")
