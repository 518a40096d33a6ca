"""H twice on every qubit, with Qiskit's Statevector. Prints the seconds spent on the state."""

import sys
import time

from qiskit import QuantumCircuit
from qiskit.quantum_info import Statevector

width = int(sys.argv[1])
circuit = QuantumCircuit(width)
for _ in range(2):
    circuit.h(range(width))
start = time.perf_counter()
state = Statevector(circuit)
print(time.perf_counter() - start)
assert abs(state.data[0] - 1) < 1e-9
