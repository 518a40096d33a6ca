"""Runs a circuit on a peer: simulate.py qiskit|qulacs CIRCUIT [KET...]

Prints, as JSON, the median seconds that the state took inside this process, and the amplitude of
each ket, whose leftmost bit is qubit 0.
"""

import cmath
import json
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

from circuits import CIRCUITS, Gate, radians


def with_qiskit(width: int, gates: list[Gate]) -> Callable[[], Any]:
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Statevector

    circuit = QuantumCircuit(width)
    for gate in gates:
        getattr(circuit, gate.name)(*[radians(gate)] * bool(gate.parameter), *gate.qubits)
    return lambda: Statevector(circuit)


def with_qulacs(width: int, gates: list[Gate]) -> Callable[[], Any]:
    import qulacs

    names = {"cx": "CNOT", "rx": "RotX", "ry": "RotY", "rz": "RotZ"}
    circuit = qulacs.QuantumCircuit(width)
    for gate in gates:
        if gate.name == "cp":
            matrix: Any = [[1, 0], [0, cmath.exp(1j * radians(gate))]]
            phase = qulacs.gate.DenseMatrix(gate.qubits[1], matrix)
            phase.add_control_qubit(gate.qubits[0], 1)
            circuit.add_gate(phase)
        else:
            make = getattr(qulacs.gate, names.get(gate.name, gate.name.upper()))
            circuit.add_gate(make(*gate.qubits, *[gate.parameter] * bool(gate.parameter)))

    def run() -> Any:
        state = qulacs.QuantumState(width)
        circuit.update_quantum_state(state)
        return state

    return run


def main() -> None:
    peer, name, *kets = sys.argv[1:]
    run = {"qiskit": with_qiskit, "qulacs": with_qulacs}[peer](*CIRCUITS[name])
    times: list[float] = []
    while len(times) < 5 and sum(times) < 4:
        start = time.perf_counter()
        state = run()
        times.append(time.perf_counter() - start)
    vector = state.data if peer == "qiskit" else state.get_vector()
    amplitudes = [vector[int(ket[::-1], 2)] for ket in kets]
    parts = [[amplitude.real, amplitude.imag] for amplitude in amplitudes]
    print(json.dumps({"seconds": statistics.median(times), "amplitudes": parts}))


if __name__ == "__main__":
    main()
