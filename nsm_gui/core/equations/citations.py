"""A clause that says how well its source could be checked."""

from enum import Enum
from typing import Self


class Grade(Enum):
    """No standard's own text was at hand, so each rule says what it rests on."""

    AGREED = ("[2]", "Two or more public transcriptions agree")
    SINGLE = ("[1]", "One public transcription")
    RECALLED = ("(M)", "Recalled, and not checked against the text")
    OURS = ("ours", "NSM Studio’s own rule")

    @property
    def mark(self) -> str:
        return self.value[0]

    @property
    def meaning(self) -> str:
        return self.value[1]


class Cited(str):
    """It prints as any clause does, and is also a row of the table of sources."""

    subject: str
    source: str
    grade: Grade

    def __new__(cls, subject: str, source: str, grade: Grade) -> Self:
        mark = f"({grade.mark})" if grade is Grade.OURS else grade.mark
        cited = super().__new__(cls, f"{source} {mark}")
        cited.subject, cited.source, cited.grade = subject, source, grade
        return cited


def ours(subject: str) -> Cited:
    return Cited(subject, "NSM Studio", Grade.OURS)
