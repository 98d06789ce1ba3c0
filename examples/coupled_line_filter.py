"""A third-order Chebyshev band-pass of 0.5 dB ripple and 10 % width, from coupled lines."""

import numpy as np

import portwise as pw
from portwise import metrics
from portwise.elements import coupled_line

f = pw.Frequency(["1.8G", "1.95G", "2G", "2.2G"])
g, width = np.array([1, 1.5963, 1.0967, 1.5963, 1]), np.pi / 2 * 0.1
inverters = np.sqrt(np.array([width, width**2, width**2, width]) / (g[:-1] * g[1:]))

parts = []
for k, j in enumerate(inverters):
    pair = coupled_line(f, 50 * (1 + j + j**2), 50 * (1 - j + j**2), degrees=90, at="2 GHz")
    parts.append((pair, [f"n{k}", None, None, f"n{k + 1}"]))  # the other two ends are open
band_pass = pw.circuit(parts, ["n0", "n4"])

for hz, loss in zip(f.hz, metrics.insertion_loss(band_pass), strict=True):
    print(f"{hz / 1e9:.2f} GHz: {round(loss, 1) + 0:4.1f} dB")
