"""The options that leave out flagged rows and studies, and restrict models to failure modes."""

import argparse
from collections.abc import Iterator, Sequence

from nsm_gui.cli.output import warn
from nsm_gui.core.calibration.sample import select_sample
from nsm_gui.core.calibration.screening.by_name import (
    FLAG_NAMES,
    flags_named,
    study_named,
    without_named,
)
from nsm_gui.core.calibration.settings import Settings
from nsm_gui.core.errors import InputError
from nsm_gui.core.notation import listing, quoted
from nsm_gui.core.specimens.modes import modes_of
from nsm_gui.core.specimens.table import SpecimenTable

_EVERY_MODE = "all"


def add_trimming_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("leaving out").add_argument
    add(
        "--leave-out-flag",
        action="append",
        default=[],
        choices=FLAG_NAMES,
        metavar="FLAG",
        help=f"untick the rows with this flag: {listing(FLAG_NAMES, 'or')}; repeatable",
    )
    add(
        "--leave-out-study",
        action="append",
        default=[],
        metavar="NAME",
        help="untick the rows of this study; repeatable",
    )
    add(
        "--only-modes",
        action="append",
        default=[],
        metavar="[ID=]CODE,...",
        help="restrict a model, or every chosen one, to these failure modes, as in monti-ic=IC; "
        f"{_EVERY_MODE} lifts a saved restriction; repeatable",
    )


def trimmed(table: SpecimenTable, arguments: argparse.Namespace) -> SpecimenTable:
    flags, studies = arguments.leave_out_flag, arguments.leave_out_study
    warn(
        f"--leave-out-flag has no effect with {name}: no ticked row is flagged so."
        for name in dict.fromkeys(flags)
        if not flags_named(table, name)
    )
    warn(
        f"--leave-out-study has no effect with {quoted(name)}: its rows are unticked already."
        for name in dict.fromkeys(studies)
        if not len(study_named(table, name)[1])
    )
    return without_named(table, flags, studies)


def restricted(
    settings: Settings, table: SpecimenTable, chosen: Sequence[str], arguments: argparse.Namespace
) -> Settings:
    """What is asked for one model goes before what is asked for all that are ``chosen``."""
    asked: dict[str, list[str]] = {}
    for typed in arguments.only_modes:
        name, codes = _parsed(typed, table)
        asked.setdefault(name, []).extend(codes)
    catalogue = settings.catalogue(table)
    for name, codes in sorted(asked.items()):
        before = settings
        for model in map(catalogue.find, [name] if name else chosen):
            for state in model.limit_states:  # a saved choice of theirs would go before the model's
                settings = settings.with_modes(state.id, ())
            settings = settings.with_modes(model.id, () if "" in codes else codes)
        if not arguments.save and _rows(before, table, chosen) == _rows(settings, table, chosen):
            which = f" for {name}" * bool(name)
            warn([f"--only-modes has no effect{which}: the chosen models use the same rows."])
    return settings


def _rows(settings: Settings, table: SpecimenTable, chosen: Sequence[str]) -> list[bytes]:
    models = settings.catalogue(table).to_assess(chosen)
    states = (state for model in models for state in (model.prediction, *model.limit_states))
    return [select_sample(table, state).rows.tobytes() for state in states]


def _parsed(typed: str, table: SpecimenTable) -> tuple[str, list[str]]:
    """The model, if one is named, and the codes. An empty code stands for every mode."""
    known = [mode.code for mode in modes_of(table)]
    if not known:
        raise InputError(
            f"--only-modes needs a column of failure modes, and {table.name} has none."
        )
    # A column of the user's may hold commas and equals signs.
    name, _, listed = (
        ("", "", typed) if typed in known or "=" not in typed else typed.partition("=")
    )
    words = [listed] if listed in known else listed.split(",")
    return name.strip(), [code for word in words for code in _codes(word.strip(), known)]


def _codes(word: str, known: list[str]) -> Iterator[str]:
    alike = [word] if word in known else [c for c in known if c.casefold() == word.casefold()]
    if not alike and word != _EVERY_MODE:
        raise InputError(
            f"--only-modes: this table has no failure mode {quoted(word)}. "
            f"Use {listing([*known, _EVERY_MODE], 'or')}."
        )
    yield from alike or [""]
