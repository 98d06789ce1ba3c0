"""Two sections of a differential pair in cascade, seen in mixed mode."""

from pathlib import Path

import portwise as pw
from portwise import metrics

section = pw.read(Path(__file__).with_name("channel.s4p"))

# The file runs 1 → 2 and 3 → 4. A cascade needs the left ports first: 1,2 → 3,4.
section = section.reorder([1, 3, 2, 4])
channel = (section @ section).mixed_mode([(1, 2), (3, 4)])

at = channel.band("5 GHz", "5 GHz")
print(channel)
print(f"differential loss at 5 GHz: {metrics.insertion_loss(at, 2, 1)[0]:.2f} dB")
print(f"converted to common mode: {at.db(4, 1)[0]:.1f} dB")
print(f"delay: {metrics.group_delay(channel, 2, 1).mean().to('ns'):.2f}")
