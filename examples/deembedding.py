"""Remove two fixtures from a measurement."""

from pathlib import Path

import portwise as pw

here = Path(__file__).parent
measured = pw.read(here / "measured.s2p")
fixture = pw.read(here / "fixture.s2p")

# Each fixture is given as it stands in the cascade, so the one on the right is flipped.
device = pw.deembed(measured, left=fixture, right=fixture.flip())

print(f"gain at 6 GHz: {measured.db(2, 1)[-1]:.2f} dB measured, {device.db(2, 1)[-1]:.2f} dB bare")
print("is the amplifier:", device.isclose(pw.read(here / "amplifier.s2p"), atol=1e-8))
