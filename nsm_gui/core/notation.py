"""Sentences that mix words and symbols, kept apart so that users' text is never markup."""

import html
from dataclasses import dataclass

_GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "mu": "μ",
    "eps": "ε", "theta": "θ", "rho": "ρ", "psi": "ψ", "chi": "χ", "kappa": "κ",
    "pi": "π", "sigma": "σ", "tau": "τ", "phi": "φ", "Phi": "Φ",
}  # fmt: skip
PRIME = "′"


@dataclass(frozen=True)
class Symbol:
    """A symbol spelt in ASCII: ``gamma_f`` is γ with the subscript f. Primes come last."""

    name: str

    @property
    def base(self) -> str:
        bare = self.name.rstrip(PRIME)
        base = bare.partition("_")[0]
        return _GREEK.get(base, base) + self.name[len(bare) :]

    @property
    def subscript(self) -> str:
        return self.name.rstrip(PRIME).partition("_")[2]

    def html(self) -> str:
        subscript = f"<sub>{html.escape(self.subscript)}</sub>" if self.subscript else ""
        return f"<i>{html.escape(self.base)}</i>{subscript}"


@dataclass(frozen=True)
class Text:
    """Literal strings and symbols, in reading order."""

    parts: tuple[str | Symbol, ...]

    def __str__(self) -> str:
        return "".join(part if isinstance(part, str) else part.name for part in self.parts)

    def unicode(self) -> str:
        """With Greek letters, where there can be no subscripts."""
        return "".join(p if isinstance(p, str) else p.base + p.subscript for p in self.parts)

    def html(self) -> str:
        return "".join(
            html.escape(part) if isinstance(part, str) else part.html() for part in self.parts
        )


def text(template: str, *values: object) -> Text:
    """Fill a template of ours, in which ``$tau_d$`` is a symbol and ``{}`` takes a value.

    Values go in literally, so anything a user typed must be a value, never the template.
    """
    parts: list[str | Symbol] = []
    for literal, value in zip(template.split("{}"), (*values, ""), strict=True):
        for position, piece in enumerate(literal.split("$")):
            parts.append(Symbol(piece) if position % 2 else piece)
        if isinstance(value, Text):
            parts.extend(value.parts)
        else:
            parts.append(value if isinstance(value, Symbol) else str(value))
    return Text(tuple(part for part in parts if part != ""))


def as_text(value: Text | str) -> Text:
    return value if isinstance(value, Text) else Text((value,))


def count(number: int, noun: str) -> str:
    """``1 row``, ``2 rows``."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: list[str] | tuple[str, ...], conjunction: str = "and") -> str:
    """``a, b and c``."""
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}"


def quoted(value: str, longest: int = 60) -> str:
    """A user's text inside a message, on one line and cut to a readable length."""
    line = " ".join(value[: 2 * longest].split())
    return f'"{line[:longest]}…"' if len(line) > longest else f'"{line}"'
