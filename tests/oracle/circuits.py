"""Compares lamket's reading and writing of OpenQASM with Qiskit's.

Usage: circuits.py LAMKET [FILE.qasm ...]

Without files, it tries every gate of the two libraries, circuits that branch, and round trips.
"""

import json
import random
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, qasm2, qasm3  # type: ignore[import-untyped]
from qiskit.quantum_info import Operator, Statevector  # type: ignore[import-untyped]

TOLERANCE = 1e-9
LAMKET = str(Path(sys.argv[1]).resolve())

# A state that is not normalised, and the classical bits.
Branch = tuple[Any, tuple[int, ...]]


def lamket(*statements: str) -> Any:
    """The reply to the last statement. All of them must succeed."""
    script = "\n".join(statements)
    run = subprocess.run([LAMKET, "--json", "-e", script], capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{script}\n{run.stdout[-2000:]}{run.stderr}")
    return json.loads(run.stdout.splitlines()[-1])


def branches(circuit: Any, start: Branch, qubits: list[int], bits: list[int]) -> list[Branch]:
    """Every way that a circuit can go, on these wires of a wider state."""
    open_branches = [start]
    for step in circuit.data:
        on = [qubits[circuit.find_bit(qubit).index] for qubit in step.qubits]
        into = [bits[circuit.find_bit(bit).index] for bit in step.clbits]

        def after(state: Any, values: tuple[int, ...], step: Any = step, on: list[int] = on, into: list[int] = into) -> Iterator[Branch]:
            if step.name in ("measure", "reset"):
                for outcome in (0, 1):
                    projector = np.zeros((2, 2))
                    projector[outcome if step.name == "measure" else 0, outcome] = 1
                    written = tuple(outcome if at in into else old for at, old in enumerate(values))
                    yield state.evolve(Operator(projector), on), written
            elif step.name == "if_else":
                tested, wanted = step.operation.condition
                tested = list(tested) if hasattr(tested, "size") else [tested]
                number = sum(values[bits[circuit.find_bit(bit).index]] << at for at, bit in enumerate(tested))
                block = step.operation.params[0 if number == wanted else 1]
                yield from [(state, values)] if block is None else branches(block, (state, values), on, into)
            else:
                yield (state if step.name == "barrier" else state.evolve(step.operation, on)), values

        every = [new for old in open_branches for new in after(*old)]
        open_branches = [branch for branch in every if np.linalg.norm(branch[0].data) > TOLERANCE]
    return open_branches


def compare(path: Path, circuit: Any) -> None:
    width, load = circuit.num_qubits, f":load {path} as loaded"
    start = (Statevector.from_int(0, 2**width), (0,) * circuit.num_clbits)
    wanted: dict[str, float] = defaultdict(float)
    for state, values in branches(circuit, start, list(range(width)), list(range(circuit.num_clbits))):
        wanted["|" + "".join(map(str, values)) + ">"] += float(np.linalg.norm(state.data)) ** 2
    if circuit.num_clbits:
        found = {outcome["term"]: outcome["probability"]["re"] for outcome in lamket(load, ":dist loaded_run")["outcomes"]}
        if any(abs(wanted[bits] - found.get(bits, 0)) > TOLERANCE for bits in {*wanted, *found}):
            sys.exit(f"{path.read_text()}\nQiskit gives {dict(wanted)}, and lamket {found}")

    gate = circuit.remove_final_measurements(inplace=False)
    if not {"measure", "reset", "if_else"} & set(gate.count_ops()):
        amplitudes = np.zeros(2**width, dtype=complex)
        for bits, number in lamket(load, f":state loaded |0>^{width}")["amplitudes"].items():
            # Qiskit's first qubit is the lowest bit.
            amplitudes[int(bits[::-1], 2)] = complex(number["re"], number["im"])
        if not Statevector(gate).equiv(Statevector(amplitudes), atol=TOLERANCE):
            sys.exit(f"{path.read_text()}\nthe amplitudes differ")


def compare_file(path: Path) -> None:
    compare(path, qasm2.load(path, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS))


def library(folder: Path, draw: random.Random) -> None:
    """Each gate acts on a state with no symmetry, so a wrong entry or order shows."""
    for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS:
        if gate.name == "delay":
            continue
        wires = [f"q[{wire}]" for wire in draw.sample(range(gate.num_qubits), gate.num_qubits)]
        prepared = "".join(f"u3({draw.uniform(1, 2)}, {draw.random()}, 0) {wire};\n" for wire in wires)
        angles = ", ".join("2" if gate.name == "u0" else str(draw.uniform(-3, 3)) for _ in range(gate.num_params))
        path = folder / "gate.qasm"
        path.write_text(
            f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{gate.num_qubits}];\n'
            f"{prepared}{gate.name}({angles}) {', '.join(wires)};\n"
        )
        compare_file(path)


def branching(folder: Path, draw: random.Random) -> None:
    for _ in range(6):
        circuit = QuantumCircuit(3, 2)
        for _ in range(3):
            circuit.ry(draw.uniform(1, 2), draw.randrange(3))
            circuit.cx(*draw.sample(range(3), 2))
            circuit.measure(draw.randrange(3), draw.randrange(2))
            condition = draw.choice([(circuit.clbits[0], 0), (circuit.clbits[1], 1), (circuit.cregs[0], 1)])
            with circuit.if_test(condition) as otherwise:
                circuit.h(draw.randrange(3))
                circuit.measure(draw.randrange(3), draw.randrange(2))
            with otherwise:
                circuit.reset(draw.randrange(3))
        circuit.measure(0, 1)
        path = folder / "branching.qasm"
        path.write_text(qasm3.dumps(circuit))
        compare(path, circuit)


def round_trips(folder: Path, draw: random.Random) -> None:
    singles = ["H", "T", "Y", "dagger(S)", "Rx(pi/3)", "P(pi/16)", "Ry(1)", "gate(3/5, 4*i/5; 4/5, -3*i/5)"]
    for _ in range(8):
        lines = []
        for _ in range(8):
            others = [("CNOT", 2), ("CZ", 2), ("SWAP", 2), ("Toffoli", 3), ("dagger(QFT(2))", 2)]
            gate, width = draw.choice([(single, 1) for single in singles] + others)
            for _ in range(min(draw.choice([0, 0, 1, 3]), 4 - width)):
                gate, width = f"ctrl({gate})", width + 1
            lines.append(f"{gate} on {', '.join(map(str, draw.sample(range(1, 5), width)))}")
        define = f"let first = circuit(4) {{ {'; '.join(lines)} }}"
        written, again = folder / "written.qasm", folder / "again.qasm"
        lamket(define, ":circuit first", f":export --force {written}")
        circuit = qasm2.load(written)
        compare(written, circuit)
        for writer in (qasm2, qasm3):
            again.write_text(writer.dumps(circuit))
            lamket(define, f":load {again}", "assert again ~ first up to phase")


def main() -> None:
    for name in sys.argv[2:]:
        compare_file(Path(name))
    if len(sys.argv) == 2:
        with tempfile.TemporaryDirectory() as folder:
            for trial in (library, branching, round_trips):
                trial(Path(folder), random.Random(1))


main()
