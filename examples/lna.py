"""A low-noise amplifier: python examples/lna.py [TRANSISTOR.s2p [OUT.s2p]]

The transistor's file needs noise data at 1 GHz, as that of NXP's BFU520 has.
"""

import sys
from pathlib import Path

import numpy as np

import portwise as pw
from portwise import noise
from portwise.elements import capacitor, inductor, series, shunt

path = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("transistor.s2p")
transistor = pw.read(path, noise=True).band("800 MHz", "1.2 GHz")
f, centre = transistor.frequency, transistor.at("1 GHz")


def with_match(farads, henrys, device):
    """A shunt capacitor and a series coil with their losses, which are noisy at 290 K."""
    grid = device.frequency
    return shunt(capacitor(grid, farads, q=200)) @ series(inductor(grid, henrys, q=40)) @ device


# Every pair of values is one member of a batch.
farads, henrys = np.geomspace(0.01e-12, 5e-12, 60), np.geomspace(0.1e-9, 30e-9, 60)
figures = noise.figure(with_match(farads[:, None, None], henrys[:, None], centre))
c, coil, _ = np.unravel_index(figures.argmin(), figures.shape)
lna = with_match(farads[c], henrys[coil], transistor)

least = noise.parameters(centre).nf_min[0]
print(
    f"at best {least:.2f} dB, bare {noise.figure(centre)[0]:.2f} dB, matched {figures.min():.2f} dB"
)
for db in least + np.array([0.1, 0.3]):
    circle = noise.circle(centre, db)
    print(f"{db:.2f} dB: within {circle.radius[0]:.2f} of {circle.centre[0]:.2f}")
pw.write(lna, sys.argv[2] if len(sys.argv) > 2 else "lna.s2p")
