"""An amplifier with series and shunt feedback, matched when Rs Rf is about 50 ohm squared."""

import portwise as pw
from portwise import metrics
from portwise.elements import resistor, series, shunt

f = pw.Frequency("100 MHz")
transistor = pw.YParams(f, [["0.2 mS", 0], ["500 mS", "0.1 mS"]])

degenerated = transistor.series(shunt(resistor(f, "8 ohm")))  # in the common lead
amplifier = degenerated | series(resistor(f, "250 ohm"))  # from the output to the input

print(f"gain: {-metrics.insertion_loss(amplifier)[0]:.1f} dB")
print(f"input: {metrics.input_impedance(amplifier)[0].real:.1f}")
print(f"output: {metrics.input_impedance(amplifier, port=2)[0].real:.1f}")
