"""Every mutant's last result, kept between runs. Forks add to it a line at a time."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, replace

from tests.mutation.scope import ROOT
from tests.mutation.trial import Fate

FILE = ROOT / ".mutation" / "results.jsonl"


@dataclass(frozen=True)
class Result:
    line: int
    fate: str | None
    """None once it is due to be tried again."""
    detail: str
    seconds: float

    @property
    def killer(self):
        return self.detail if self.fate in (Fate.KILLED, None) and "::" in self.detail else None


def read():
    """By mutant's key, the latest last."""
    results = {}
    for line in FILE.read_text().splitlines() if FILE.exists() else ():
        with suppress(json.JSONDecodeError):  # cut short by an interruption
            entry = json.loads(line)
            key = tuple(entry.pop("key"))
            results.pop(key, None)
            results[key] = Result(**entry)
    return results


def add(key, result):
    with FILE.open("a") as file:
        file.write(_line(key, result))


def reopen(mutants):
    """Forget their fates, but not which tests killed them."""
    keys = {mutant.key for mutant in mutants}
    lines = [_line(k, replace(r, fate=None) if k in keys else r) for k, r in read().items()]
    FILE.parent.mkdir(exist_ok=True)
    FILE.write_text("".join(lines))


def suspects(mutant, results):
    """The tests that killed this mutant or others of its file: nearest line, then latest, first."""
    kills = [(k, r) for k, r in reversed(results.items()) if k[0] == mutant.path and r.killer]
    kills.sort(key=lambda kill: (kill[0] != mutant.key, abs(kill[1].line - mutant.line)))
    return list(dict.fromkeys(result.killer for _, result in kills))


def _line(key, result):
    return json.dumps({"key": key, **asdict(result)}) + "\n"
