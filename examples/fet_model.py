"""A FET's small-signal model with source inductance and feedback: fT, K and its noise."""

import portwise as pw
from portwise import metrics, noise
from portwise.elements import capacitor, inductor, resistor, vccs

f = pw.Frequency("2 GHz")
inside = [
    (resistor(f, 2), ["g", "x"]),
    (capacitor(f, "0.3p"), ["x"]),
    (capacitor(f, "30ff"), ["x", "d"]),
    (noise.noiseless(vccs(f, "60 mS")), ["x", "d"]),
    (resistor(f, 250), ["d"]),
]
fet = pw.circuit(inside, ["g", "d"], to=pw.HParams)
outside = [(fet, ["g", "d", "s"]), (inductor(f, "0.3n"), ["s"]), (resistor(f, 470), ["g", "d"])]
stage = pw.circuit(outside, ["g", "d"])

print(f"fT: {(f.quantity * abs(fet.h21))[0].to('GHz'):.1f~}")
print(
    f"K: {metrics.stability_k(fet)[0]:.2f} bare, {metrics.stability_k(stage)[0]:.2f} in the stage"
)
print(f"noise figure of its resistors: {noise.figure(stage)[0]:.2f} dB")
