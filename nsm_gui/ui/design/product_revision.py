"""Carries an edit of the list of products into the cases that name them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from nsm_gui.core.design.beam.editing import Use, has_data_of, with_changes, with_product_revised
from nsm_gui.core.design.cases import is_beam
from nsm_gui.core.members.case import DesignCase
from nsm_gui.core.notation import quoted
from nsm_gui.core.products import Product
from nsm_gui.files.importing.problems import some


@dataclass(frozen=True)
class Revision:
    before: tuple[Product, ...]
    products: tuple[Product, ...]
    successors: Mapping[str, Product]
    """By the name that each had before."""

    def applied_to(self, case: DesignCase) -> DesignCase:
        """Afterwards it has the data of every listed product that it names."""
        for use in Use if is_beam(case) else ():
            old = use.named_in(case, self.before)
            if old and has_data_of(case, old, use):
                new = self.successors.get(old.name) or use.named_in(case, self.products)
                if new and new != old and use.takes(new):
                    case = with_product_revised(case, old, new, use)
            listed = use.named_in(case, self.products)
            if listed and not (use.takes(listed) and has_data_of(case, listed, use)):
                case = with_changes(case, {use.name_key: None})
        return case


def lost_names(before: DesignCase, after: DesignCase) -> list[str]:
    keys = (use.name_key for use in Use if use.name_key not in after.values)
    return [str(before.values[key]) for key in keys if key in before.values]


def account_of(before: Sequence[DesignCase], after: Sequence[DesignCase]) -> str:
    """What a revision did to these cases."""
    updated, unnamed = [], []
    for old, new in zip(before, after, strict=True):
        if lost_names(old, new):
            unnamed.append(quoted(new.name))
        lost = {use.name_key: None for use in Use if use.name_key not in new.values}
        if new != with_changes(old, lost):
            updated.append(quoted(new.name))
    sentences = (
        (updated, "Brought up to date with the list: {}."),
        (unnamed, "A product’s name was dropped from {}, as the list has other data for it."),
    )
    return " ".join(words.format(some(names, len(names))) for names, words in sentences if names)
