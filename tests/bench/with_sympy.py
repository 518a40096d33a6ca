"""H twice on every qubit, with SymPy's qapply."""

import sys

from sympy.physics.quantum.gate import H
from sympy.physics.quantum.qapply import qapply
from sympy.physics.quantum.qubit import Qubit

width = int(sys.argv[1])
state = start = Qubit("0" * width)
for place in [*range(width)] * 2:
    state = qapply(H(place) * state)
assert state == start
