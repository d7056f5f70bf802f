"""Makes a design rule of a provision: its steps, under a safety format, for one case."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from nsm_gui.core.design.coverage import Coverage
from nsm_gui.core.design.factors import Factors
from nsm_gui.core.equations.sheet import Sheet
from nsm_gui.core.equations.steps import OWN_RULE, Constant, Requirement, Role, Step, line
from nsm_gui.core.equations.trees import Replacements, unscoped
from nsm_gui.core.materials import Level
from nsm_gui.core.members.concrete import concrete_steps
from nsm_gui.core.members.member import Member, Strengths, Tested
from nsm_gui.core.notation import listing
from nsm_gui.core.provisions.borrowed import completed, shared_failure
from nsm_gui.core.provisions.limit_state import safety_symbols
from nsm_gui.core.provisions.provision import GLOBAL_FACTOR, Failure, Offer, Provision, SafetyFormat
from nsm_gui.core.specimens.account import Account


@dataclass(frozen=True, eq=False)
class Share:
    """A resistance within a rule that has a factor, and so a scope, of its own."""

    force: str
    factor: str
    """Its symbol; empty for a guideline's own set of factors."""
    failure: Failure | None
    reads: frozenset[str]
    """The fields of a test that its formula takes."""
    coverage: Coverage
    is_held: bool = True
    """Whether they earn no credit beyond its tests."""

    @property
    def is_of_the_material(self) -> bool:
        return self.failure is not None and self.failure.of_the_material


@dataclass(frozen=True, eq=False)
class Rule:
    provision: Provision
    member: Member
    sheet: Sheet
    known: Mapping[str, float]
    takes: Replacements
    """What stands in the sheet for the provision's own symbols."""
    format: SafetyFormat | None
    shares: tuple[Share, ...]
    valid_if: tuple[Requirement, ...]
    lacking: tuple[Failure, ...]
    """Failures that have no factor."""

    @property
    def offer(self) -> Offer:
        return self.provision.offer or Offer()

    @property
    def name(self) -> str:
        return self.offer.name or self.provision.name

    @property
    def evidence(self) -> list[tuple[Failure, Account, Account]]:
        """For each calibrated factor: its tests, and those like the case."""
        shares = ((s.failure, s.coverage.account, s.coverage.alike) for s in self.shares)
        return [(f, a, b) for f, a, b in shares if f and a is not None and b is not None]

    def symbol_of(self, tested: Tested) -> str:
        symbol = next(iter(tested.symbols))
        return self.member.aliases.get(symbol, symbol)

    @property
    def ranges(self) -> list[Tested]:
        """Those of the member's that this case has a term for."""
        symbols = self.sheet.steps.keys() | self.known.keys()
        return [one for one in self.member.ranges if self.symbol_of(one) in symbols]

    @property
    def unknown_terms(self) -> list[str]:
        return sorted(map(unscoped, self.sheet.inputs(self.member.resistance) - self.known.keys()))


def rule_of(provision: Provision, member: Member, factors: Factors) -> Rule:
    provision = completed(provision, member)
    safety, whole = _format(provision, member, factors)
    takes = _takes(provision, member, safety, factors)
    draft = _Draft(provision, member, safety, takes)
    if whole:
        draft.apply_global_factor(whole)
    elif safety and not provision.failures:
        draft.apply_guidelines_factors(safety)
    draft.compare_with_unstrengthened(whole)
    if (shared := shared_failure(member)) and shared.failures[0] not in provision.failures:
        draft.cap_by(shared)

    failures = [failure for failure in draft.forces if failure]
    steps = (*draft.steps, *(step for failure in failures for step in factors.steps(failure)))
    sheet, numbers = _joined(steps, member, safety, factors)
    final = {draft.result: member.resistance}
    takes = {**takes, **numbers, **final}
    valid_if = (*provision.valid_if, *(safety.valid_if if safety else ()))
    return Rule(
        draft.provision,
        member,
        sheet.renamed(final),
        _known(member, factors, sheet),
        takes,
        safety,
        tuple(
            _share(provision, member, safety, factors, failure, final.get(force, force))
            for failure, force in draft.forces.items()
        ),
        tuple(requirement.reading(takes) for requirement in valid_if),
        tuple(failure for failure in failures if not factors.values(failure)),
    )


class _Draft:
    """A provision's steps, as they are carried on to the member's resistance."""

    def __init__(
        self, provision: Provision, member: Member, safety: SafetyFormat | None, takes: Replacements
    ) -> None:
        self.provision, self._member = provision, member
        own = (*provision.steps, *(provision.cap if safety else ()))
        plain = provision.plain.steps if provision.plain else ()
        self.steps = list(Sheet((*plain, *own)).reading(takes))
        self.result = own[-1].symbol
        self.forces: dict[Failure | None, str] = {
            failure: failure.counted_as or failure.force for failure in provision.failures
        }
        """The symbol that each factor's scope limits. None is a guideline's own set."""

    def apply_global_factor(self, whole: Failure) -> None:
        equation = f"{whole.force} = {whole.form.symbol} * {self.result}"
        unit = self._member.carries.unit
        self.steps.append(line("With the global factor", equation, unit, "The safety format"))
        self.result = self.forces[whole] = whole.force

    def apply_guidelines_factors(self, safety: SafetyFormat) -> None:
        self.steps += safety.strengths.steps
        self.forces[None] = self.result

    def compare_with_unstrengthened(self, whole: Failure | None) -> None:
        factor = whole.form.symbol if whole else None
        if steps := self._member.beside_unstrengthened(self.result, self.provision.plain, factor):
            self.steps += steps
            last, self.result = self.result, self._member.resistance
            self.forces = {f: self.result if s == last else s for f, s in self.forces.items()}

    def cap_by(self, shared: Provision) -> None:
        """Under a name of its own, since the provision may hold the same step unfactored."""
        (failure,), (force,) = shared.failures, shared.steps
        force = replace(force.reading(failure.strengths.takes), symbol=f"{force.symbol}d")
        least = f"{self._member.resistance} = min({self.result}, {force.symbol})"
        self.steps += [force, line("The lesser resistance", least, force.unit, OWN_RULE)]
        governed_by = ((shared.otherwise, f"{force.symbol} <= {self.result}"),)
        self.provision = replace(self.provision, governed_by=governed_by, otherwise="the model")
        self.forces[failure], self.result = force.symbol, self._member.resistance


def _format(
    provision: Provision, member: Member, factors: Factors
) -> tuple[SafetyFormat | None, Failure | None]:
    """The format, and the whole resistance as one failure if it has a global factor."""
    if provision.failures:
        parts = [failure.strengths for failure in provision.failures]
        takes = {symbol: taken for part in parts for symbol, taken in part.takes.items()}
        words = listing(list(dict.fromkeys(part.words for part in parts)))
        symbols = [s for f in provision.failures for s in (f.form.symbol, *f.reports)]
        strengths = Strengths(Level.DESIGN, words, takes)
        return SafetyFormat(strengths, "a factor for each failure", tuple(symbols)), None
    if factors.are_published:
        return provision.published, None
    strengths = member.characteristic if factors.are_typed else member.as_calibrated
    applies = f"a {'typed' if factors.are_typed else 'calibrated'} factor on the whole resistance"
    symbols = [GLOBAL_FACTOR.symbol]
    if provision.is_factored and provision.published:
        strengths = provision.published.strengths
        applies = f"{provision.published.applies}, and {applies}"
        symbols += provision.published.factors
    evidence = provision.published.evidence if provision.published else None
    whole = Failure(provision.id, provision.name, "R_d", GLOBAL_FACTOR, strengths)
    return SafetyFormat(strengths, applies, tuple(symbols), evidence), whole


def _takes(
    provision: Provision, member: Member, safety: SafetyFormat | None, factors: Factors
) -> dict[str, str | float]:
    taken = {**member.tests.takes, **(safety.strengths.takes if safety else {})}
    aliases = {symbol: taken.get(other, other) for symbol, other in member.aliases.items()}
    ones = {} if safety and factors.are_published else safety_symbols(provision)
    return {**aliases, **taken, **ones}


def _joined(
    steps: Iterable[Step], member: Member, safety: SafetyFormat | None, factors: Factors
) -> tuple[Sheet, dict[str, float]]:
    """With the member's steps. Plain coefficients become the numbers that sources print."""
    words, named = factors.given.words, safety.factors if safety else ()
    every = Sheet((*concrete_steps(factors.given), *member.steps, *steps))
    numbers = {
        step.symbol: step.value
        for step in every
        if isinstance(step, Constant)
        and step.role in (Role.COEFFICIENT, Role.FIXED)
        and not (step.unit or step.in_design or step.symbol in named)
    }
    sheet = Sheet(
        step.set_to(step.in_design.choose(words))
        if isinstance(step, Constant) and step.in_design
        else step
        for step in every
        if step.symbol not in numbers
    )
    return sheet.reading({**member.aliases, **numbers}), numbers


def _known(member: Member, factors: Factors, sheet: Sheet) -> dict[str, float]:
    derived = {step.symbol for step in concrete_steps(factors.given)}
    known = {s: value for s, value in member.known(factors.given).items() if s not in derived}
    if twice := known.keys() & sheet.steps.keys():
        raise ValueError(f"The symbol {min(twice)} is defined twice.")
    return known


def _share(
    provision: Provision,
    member: Member,
    safety: SafetyFormat | None,
    factors: Factors,
    failure: Failure | None,
    force: str,
) -> Share:
    shared, tests = shared_failure(member), member.tests
    source = shared if shared and failure in shared.failures else provision
    last = source.result
    if failure in source.failures and failure:
        last = failure.counted_as or failure.force
    read = Sheet((*tests.steps, *source.steps)).reading(tests.takes).inputs(last)
    fields = {name for name, symbol in tests.symbols.items() if symbol in read}
    evidence = safety.evidence if safety else None
    evidence = failure.printed.evidence if failure and failure.printed else evidence
    return Share(
        force,
        failure.form.symbol if failure else "",
        failure,
        frozenset(fields),
        factors.coverage(failure.id if failure else provision.id, evidence),
    )
