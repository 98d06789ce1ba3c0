"""A transistor's fT, from probed structures: python examples/on_wafer.py [PICTURE]"""

import sys
from pathlib import Path

import portwise as pw
from portwise import fixtures, plot

folder = Path(__file__).with_name("wafer")
probed, pads, leads = (pw.read(folder / f"{x}.s2p") for x in ("fet", "open", "short"))
bare = fixtures.open_short(probed, open=pads, short=leads)

hybrids = {"as probed": probed.to(pw.HParams), "de-embedded": bare.to(pw.HParams)}
for label, h in hybrids.items():  # the current gain falls by 20 dB a decade, to 1 at fT
    print(f"{label}: fT is {10 * abs(h.at('10 GHz').data[0, 1, 0]):.0f} GHz")
plot.save(plot.magnitude(hybrids, "H21", log=True), sys.argv[1] if sys.argv[1:] else "ft.png")
