"""Checks lamket's exact numbers against FLINT's ball arithmetic, on seeded random expressions.

Usage: exact_numbers.py LAMKET [SEED [COUNT]]
"""

import json
import random
import re
import subprocess
import sys
from typing import Any

from flint import acb, arb, ctx

ctx.prec = 4000
# Two numbers of the sizes drawn here that are this near are equal.
NEAR = arb(10) ** -400
ORDERS = [2, 4, 8, 16, 32, 3, 9, 5, 7, 11, 12, 15, 20, 21, 24, 100, 1009, 2**19, 3**12, 1048573]


def principal_root(square: acb) -> acb:
    """A ball around a negative number would lie on both sides of the cut."""
    return acb(square.real).sqrt() if abs(square.imag) < NEAR else square.sqrt()


NAMES: dict[str, Any] = {
    "number": acb,
    "i": acb(0, 1),
    "pi": acb.pi(),
    "exp": acb.exp,
    "cos": acb.cos,
    "sin": acb.sin,
    "conj": acb.conjugate,
    "sqrt": principal_root,
}


def value(text: str) -> acb:
    """An expression in lamket's ASCII, which is Python's but for its numbers."""
    python = re.sub(r"\d+", lambda digits: f"number('{digits[0]}')", " ".join(text.split()))
    return acb(eval(python.replace("^", "**"), dict(NAMES)))


def atom(rng: random.Random, parts: int) -> str:
    angle = f"{rng.randint(-2 * parts, 2 * parts)}*pi/{parts}"
    rational = f"{rng.randint(1, 9)}/{rng.randint(1, 4)}"
    root = f"sqrt({rng.choice([2, 3, 5, 6, 7, 15, -1, -3])})"
    return rng.choice([f"exp(i*({angle}))", f"cos({angle})", f"sin({angle})", rational, root])


def expression(rng: random.Random, parts: int, depth: int) -> str:
    if depth == 0:
        return atom(rng, parts)
    left, right = (expression(rng, parts, rng.randrange(depth)) for _ in range(2))
    operator = rng.choice("++--**/")
    if operator == "/" and not abs(value(right)) > NEAR:
        return f"conj({left})"
    return f"({left}) {operator} ({right})"


def case(rng: random.Random) -> str:
    """A number that must be exact: an expression, or one with the root of a norm as a factor."""
    parts = rng.choice(ORDERS)
    if rng.random() < 0.7:
        return expression(rng, parts, 3)
    first, second = (expression(rng, parts, 1) for _ in range(2))
    norm = f"({second}) * conj({second}) + {rng.choice([0, 0, 1, 2])}"
    return f"({first}) {rng.choice('*/') if abs(value(norm)) > NEAR else '*'} sqrt({norm})"


def replies(lamket: str, lines: list[str]) -> list[dict[str, Any]]:
    script = "\n".join(lines) + "\n"
    done = subprocess.run([lamket, "--json"], input=script, capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def faults(written: str, scalar: dict[str, Any]) -> list[str]:
    if not scalar["exact"]:
        return [f"{written} is not exact"]
    expected, found = value(written), []
    if not abs(value(scalar["text"]) - expected) < NEAR:
        found.append(f"{written} is not {scalar['text']}")
    for part, true in (scalar["re"], expected.real), (scalar["im"], expected.imag):
        if not abs(part - true) < abs(true) * 1e-15 + NEAR:
            found.append(f"{written} has no part {part}")
    return found


def main() -> None:
    lamket, *options = sys.argv[1:]
    seed, count = [*map(int, options), *(1, 400)[len(options) :]]
    rng = random.Random(seed)
    cases = [case(rng) for _ in range(count)]
    found, claims = [], []
    for written, reply in zip(cases, replies(lamket, cases), strict=True):
        scalar = reply["scalar"]
        found += faults(written, scalar)
        text = " ".join(scalar["text"].split())
        claims.append(f"assert {written} = {text}")
        if abs(value(written)) > NEAR:
            claims.append(f"refute {written} = ({text}) * (1 + 1/10^40)")
    answers = zip(claims, replies(lamket, claims), strict=True)
    found += [f"{claim} fails" for claim, reply in answers if not reply["ok"]]
    sys.exit("\n".join(fault[:400] for fault in found) or None)


if __name__ == "__main__":
    main()
