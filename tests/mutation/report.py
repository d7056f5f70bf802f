"""Prints the survivors and the counts."""

from collections import Counter, defaultdict
from pathlib import PurePath

from tests.mutation.trial import QUICK_ONLY, Fate

_LISTS = {
    Fate.HARMLESS: "Survivors that change no outcome of the probe",
    Fate.HARMFUL: "Survivors that change an outcome",
    Fate.CRASHED: "Mutants that could not be judged",
}
_COLUMNS = {
    "mutants": (*Fate, None),
    "killed": (Fate.KILLED,),
    "timed out": (Fate.TIMED_OUT,),
    "survived": (Fate.HARMLESS, Fate.HARMFUL),
    "change outcome": (Fate.HARMFUL,),
    "not judged": (Fate.CRASHED, None),
}


def report(mutants, results):
    """Gives the count of each fate."""
    fates = {m: results[m.key].fate if m.key in results else None for m in mutants}
    for fate, title in _LISTS.items():
        listed = [mutant for mutant in mutants if fates[mutant] == fate]
        if listed or fate != Fate.CRASHED:
            print(f"\n{title}: {len(listed)}")
        for mutant in listed:
            print(f"{mutant.path}:{mutant.line}\n    - {mutant.before}\n    + {mutant.after}")
            if detail := results[mutant.key].detail:
                print(f"    {detail}")

    counts = defaultdict(Counter)
    for mutant, fate in fates.items():
        counts["/".join(PurePath(mutant.path).parent.parts[:3])][fate] += 1
    counts["all"] = Counter(fates.values())
    print(f"\n{'':26}", *_COLUMNS, sep="  ")
    for package, count in counts.items():
        cells = (f"{sum(count[f] for f in of):{len(title)}}" for title, of in _COLUMNS.items())
        print(f"{package:26}", *cells, sep="  ")
    if spared := sum(fates[m] is not None and results[m.key].detail == QUICK_ONLY for m in mutants):
        print(f"\n{spared} survivors met only the quick tests; --survivors --thorough runs all.")
    if counts["all"][None]:
        print(f"\n{counts['all'][None]} mutants have not been tried; --resume tries them.")
    return counts["all"]
