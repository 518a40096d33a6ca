"""The circuits that lamket, Qiskit and Qulacs all run. Qubits count from 0."""

import math
import random
from typing import NamedTuple


class Gate(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    # In radians; for `cp`, the k of π/2^k.
    parameter: float = 0


def random_gates(names: list[str], width: int, count: int) -> list[Gate]:
    rng = random.Random(1)

    def gate(name: str) -> Gate:
        qubits = tuple(rng.sample(range(width), 2 if name == "cx" else 1))
        return Gate(name, qubits, round(rng.uniform(0.1, 6), 6) if name.startswith("r") else 0)

    return [gate(rng.choice(names)) for _ in range(count)]


def clifford_t(width: int, count: int) -> list[Gate]:
    """It starts with H on every qubit, so that the state is full and no simulator can skip any of it."""
    layer = [Gate("h", (qubit,)) for qubit in range(width)]
    return layer + random_gates(["h", "s", "t", "cx"], width, count - width)


def rotations(width: int, count: int) -> list[Gate]:
    layer = [Gate("ry", (qubit,), 1 + qubit / 16) for qubit in range(width)]
    return layer + random_gates(["rx", "ry", "rz", "cx"], width, count - width)


def fourier(width: int) -> list[Gate]:
    """Of an odd number, so that every amplitude is a different root of unity."""
    gates = [Gate("x", (qubit,)) for qubit in range(width - 1, -1, -2)]
    for target in range(width):
        gates.append(Gate("h", (target,)))
        gates += [Gate("cp", (other, target), other - target) for other in range(target + 1, width)]
    return gates + [Gate("swap", (qubit, width - 1 - qubit)) for qubit in range(width // 2)]


CIRCUITS = {
    "clifford_t": (20, clifford_t(20, 300)),
    "fourier": (18, fourier(18)),
    "rotations": (20, rotations(20, 300)),
}


def radians(gate: Gate) -> float:
    return math.pi / 2**gate.parameter if gate.name == "cp" else gate.parameter


def in_lamket(width: int, gates: list[Gate]) -> str:
    """A script that shows the first amplitudes of the final state, and counts the rest."""

    def line(gate: Gate) -> str:
        names = {"cx": "CNOT", "swap": "SWAP", "cp": f"ctrl(P(pi/2^{gate.parameter}))"}
        rotation = f"{gate.name.capitalize()}({gate.parameter})"
        name = names.get(gate.name, rotation if gate.parameter else gate.name.upper())
        return f"    {name} on {', '.join(str(qubit + 1) for qubit in gate.qubits)}\n"

    return f"let C = circuit({width}) {{\n{''.join(map(line, gates))}}}\n:set show 128\n:state C |{'0' * width}>\n"


def in_qasm(width: int, gates: list[Gate]) -> str:
    """For gates without parameters."""
    lines = (f"{gate.name} {', '.join(f'q[{qubit}]' for qubit in gate.qubits)};\n" for gate in gates)
    return f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{width}];\n{"".join(lines)}'
