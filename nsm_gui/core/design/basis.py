"""What a case needs of its project. Nothing takes the place of its model, table or settings."""

import re
from dataclasses import dataclass

from nsm_gui.core.calibration.results import Calibration
from nsm_gui.core.design.checks import CHECKS, find_check, offered
from nsm_gui.core.members.case import FACTORS, MODEL, DesignCase, is_calibrated
from nsm_gui.core.members.wording import as_listed
from nsm_gui.core.notation import quoted
from nsm_gui.core.project import Project, Study
from nsm_gui.core.provisions import catalogue
from nsm_gui.core.provisions.own import OwnModel
from nsm_gui.core.set_aside import ROW_COUNT

_OR_ANOTHER = "or choose another rule"
_REVIEW = "under Review…, in the strip below the window’s tabs"
_ONLY_CALIBRATED = f"has only calibrated factors. Choose those, {_OR_ANOTHER}"
_UNTICKED = f"is not ticked, so it has no factor. Tick it on the Calibrate tab, {_OR_ANOTHER}"


@dataclass(frozen=True)
class MissingRule:
    """A rule that a case names, and cannot have."""

    name: str
    state: str = ""
    cause: str = ""
    """Empty where the engine's own message says it."""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.state})" if self.state else self.name


def obstacles(
    case: DesignCase, project: Project, calibration: Calibration | None
) -> dict[str, str]:
    """Why the case can have no result, by the key of the input concerned."""
    missing = missing_rule(case, project, calibration)
    causes = {MODEL: missing.cause if missing else "", FACTORS: _unreadable(case, project)}
    return {key: cause for key, cause in causes.items() if cause}


def with_model_pinned(project: Project, case: DesignCase, *, just_chosen: bool = False) -> Project:
    """Old projects repeat an id across tables. The table that designs the case keeps it."""
    if case.check not in CHECKS:
        return project
    kind, name = find_check(case.check).kind, str(case.values.get(MODEL))
    holders = [s for s in project.studies if s.table.kind is kind and _own(s, name)]
    if len(holders) < 2 and not any(name in part.models for part in project.all_set_aside):
        return project
    is_sure = just_chosen or not project.stood_in_for(kind)
    keeper = project.study_of(kind) if is_sure else None
    for study in holders:
        if study is not keeper:
            renamed = study.with_ids({name: next(project.unused_ids())})
            project = project.with_replaced(study, renamed)
    return project


def _unreadable(case: DesignCase, project: Project) -> str:
    kind = find_check(case.check).kind
    if not is_calibrated(case.values) or (study := project.study_of(kind)) is None:
        return ""
    if tables := project.stood_in_for(kind):
        return (
            f"{_continued(tables[0].cause)}, and {quoted(study.table.name)} may not be the table "
            f"that this case was designed with. Mend the file, or accept the other table {_REVIEW}"
        )
    if any(part.entry == ROW_COUNT for part in study.set_aside):
        return (
            f"the table {quoted(study.table.name)} does not have the rows that it was saved with. "
            f"Check them, and accept them {_REVIEW}"
        )
    if settings := study.unreadable_settings:
        return (
            f"{_continued(settings[0].cause)}, and the factors rest on it. Set it again for "
            f"{quoted(study.table.name)} on the Calibrate tab, or accept the default {_REVIEW}"
        )
    return ""


def missing_rule(
    case: DesignCase, project: Project, calibration: Calibration | None
) -> MissingRule | None:
    if MODEL not in case.values:
        return None
    rules = [provision.id for provision in offered(case, calibration)]
    name = as_listed(str(case.values[MODEL]), {*rules, *project.model_ids})
    study = project.study_of(find_check(case.check).kind)
    if study and (own := _own(study, name)) and name not in catalogue.built_in_limit_states():
        return _of_this_table(own, case, study, calibration is None or name in rules)
    if name in rules:
        return None
    return _of_the_catalogue(name, case, calibration) or _from_elsewhere(name, case, project)


def _of_this_table(
    own: OwnModel, case: DesignCase, study: Study, may_suit: bool
) -> MissingRule | None:
    settings, model = study.settings, f"the model {quoted(own.name)}"
    for off in (off for off in settings.switched_off if off.model.id == own.id):
        return MissingRule(own.name, "switched off", _continued(str(off)))
    if not is_calibrated(case.values):
        return MissingRule(own.name, "no such factors", f"{model} {_ONLY_CALIBRATED}")
    if all(state.id != own.id for state in settings.limit_states(study.table)):
        return MissingRule(own.name, "not ticked", f"{model} {_UNTICKED}")
    if may_suit:
        return MissingRule(own.name)
    cause = f"{model} is not for this member or its way of failing. Choose another rule"
    return MissingRule(own.name, "does not apply", cause)


def _of_the_catalogue(
    name: str, case: DesignCase, calibration: Calibration | None
) -> MissingRule | None:
    member = find_check(case.check).member(case.values)
    for rule in catalogue.every_provision():
        if rule.id != name:
            continue
        title, modes = (rule.offer and rule.offer.name) or rule.name, set(rule.modes)
        suits = member in rule.members and not (modes and modes.isdisjoint(member.failure_modes))
        if not (rule.offer and suits):
            return MissingRule(title, "does not apply")
        if not is_calibrated(case.values):
            lack = f"{quoted(title)} has no such factors. Choose calibrated ones, {_OR_ANOTHER}"
            return MissingRule(title, "no such factors", lack)
        if calibration is None:
            return MissingRule(title)
        return MissingRule(title, "not ticked", f"{quoted(title)} {_UNTICKED}")
    return None


def _from_elsewhere(name: str, case: DesignCase, project: Project) -> MissingRule:
    kind = find_check(case.check).kind
    for study in sorted(project.studies, key=lambda study: study.table.kind is not kind):
        if own := _own(study, name):
            show = f"Show that table on the Calibrate tab, {_OR_ANOTHER}"
            cure = show if study.table.kind is kind else "Choose another rule"
            owner = f"belongs to the table {quoted(study.table.name)}"
            cause = f"the model {quoted(own.name)} {owner}. {cure}"
            return MissingRule(own.name, "of another table", cause)
    for part in project.all_set_aside:
        if title := part.models.get(name):
            cause = f"the model {quoted(title)} is in a part of the file that cannot be read"
            return MissingRule(title, "unreadable", f"{cause}. Mend the file, {_OR_ANOTHER}")
    gone = f"the model {quoted(name)} was deleted, or is another project’s. Choose another rule"
    return MissingRule(name, "missing", gone if re.fullmatch(r"own-\d+", name) else "")


def _own(study: Study, name: str) -> OwnModel | None:
    return next((model for model in study.settings.own_models if model.id == name), None)


def _continued(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:].removesuffix(".")
