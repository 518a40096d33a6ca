"""The scripts that lamket runs in the benchmark."""


def zeros(width):
    return f"|{'0' * width}>"


def circuit(gates, start):
    """The gates applied to a state, the first gate first."""
    return "".join(f"{gate} (" for gate in reversed(gates)) + start + ")" * len(gates)


def undone(layer, width, repeats=1):
    """Claims that a layer of gates, applied twice, gives the first state back."""
    claim = f"assert state ~ {zeros(width)}\n"
    return f"let state = {circuit(layer * 2, zeros(width))}\n" + claim * repeats


def lifted_hadamards(width, repeats=1):
    return undone([f"lift(H, {width}, {place + 1})" for place in range(width)], width, repeats)


def distant_hadamards(width: int, first: int) -> str:
    return undone([f"lift(H, {width}, {place})" for place in range(first, first + 20)], width)


def long_sum(count: int) -> str:
    return " + ".join(f"|{number:017b}>" for number in range(count)) + "\n"


def uniform_distribution(width: int) -> str:
    return f":dist measure^{width} |{'+' * width}>\n"


def written_hadamards(width):
    def gate(place):
        qubit = ("hd " if place < width - 1 else "") + "tl " * place + "x"
        before = [f"hd {'tl ' * other}x" for other in range(place)]
        after = ["tl " * (place + 1) + "x"] if place < width - 1 else []
        return f"let H{place} = \\x:B^{width}. {' @ '.join([*before, f'H ({qubit})', *after])}\n"

    places = range(width)
    return "".join(map(gate, places)) + undone([f"H{place}" for place in places], width)


def ghz(width):
    chain = [f"lift(CNOT, {width}, {place}, {place + 1})" for place in range(1, width)]
    state = circuit([f"lift(H, {width}, 1)", *chain], zeros(width))
    return f"assert measure^{width} {state} = {zeros(width)} with 1/2\n"


def matrix_type(size):
    def entries(seed):
        return ", ".join(str((seed * 7 + column * 3) % 11 + 1) for column in range(size))

    return f":type matrix({'; '.join(map(entries, range(size)))}) vector({entries(size)})\n"


def flips(count):
    return circuit(["NOT"] * count, "|0>")


def numeral(number):
    return f"(λf.λx.{circuit(['f'] * number, 'x')})"


TIMES = "(λm.λn.λf.m (n f))"
SUCCESSOR = "(λn.λf.λx.f (n f x))"
# Counts up from 1, multiplying as it goes: no recursion, so every order reaches the normal form.
FACTORIAL = (
    f"(λn.n (λf.λa.λb.f ({TIMES} a b) ({SUCCESSOR} b)) (λa.λb.a) {numeral(1)} {numeral(1)})"
)

# Each with its name, its term, and the factors of its value.
NUMERALS = [
    ("2^20", f"{numeral(20)} {numeral(2)}", [2] * 20),
    ("9!", f"{FACTORIAL} {numeral(9)}", range(1, 10)),
]


def product(factors):
    return circuit([f"{TIMES} {numeral(factor)}" for factor in factors], numeral(1))


# Scripts that declare something new in each repeat, and then use it. `#` counts the repeats.
ASSUME = "assume x# : U#\n"
SCRIPTS = {
    "assumptions and claims": ("vectorial", ASSUME + "let f# = \\y:V. x#\nassert f# : V -> U#\nrefute x# : V"),
    "trees and traces": ("vectorial", ASSUME + ":tree (\\y. y) x#\n:trace (\\y. y) (x# + 0 * x#)"),
    "chains and zeros": ("vectorial", ASSUME + ":sub forall X. X <: U#\nassert null : 0 * (U1 + (V -> V))"),
    "proofs": ("vectorial", ASSUME + ":prove \\y. x# : V -> U#\narrow_i\nax"),
    "translations": ("additive", ASSUME + ":translate (\\y:U#. y) (x# + x#)"),
    "hidden names": ("lambda2", "assume x : U#\nlet f# = x\nlet g = \\y. x\n:list f1"),
    "names that differ in a scalar": ("scalar", "type T# = U -> # * U\nlet f# : T# = \\y. # * y\nf#"),
    "qubits and unknowns": ("sx", "assume x# : B\nassert H x# : S(B)\nscalar a#\nlet q# = a# * |0>\nH q#"),
}


def repeated(lines, count):
    return "".join(lines.replace("#", str(number)) + "\n" for number in range(1, count + 1))
