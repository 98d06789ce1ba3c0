"""Gate a connector away from an antenna: python examples/gating.py [PICTURE]"""

import sys
from pathlib import Path

import portwise as pw
from portwise import plot, timedomain

measured = pw.read(Path(__file__).with_name("antenna.s1p"))
echoes = timedomain.envelope(measured, 1, 1)
print(f"The strongest echo is at {echoes.time[echoes.values.argmax()].to('ns'):.1f}")

# Keep the antenna's echo, and move the reference plane up to it.
antenna = timedomain.gate(measured, "1.7 ns", "5.2 ns").shift({1: "1.6 ns"})
ax = plot.magnitude({"measured": measured, "gated": antenna})
plot.save(ax, sys.argv[1] if sys.argv[1:] else "gated.png")
