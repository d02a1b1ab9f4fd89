"""Finds the node that a user means, by id or by label."""

import difflib
import unicodedata
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping

from .._support.errors import InputError, brief


def suggestion(name: str, known: Iterable[str]) -> str:
    spellings = {candidate.casefold(): candidate for candidate in known}
    near = difflib.get_close_matches(name.casefold()[:100], spellings, 3, 0.5)
    return f"; did you mean {' or '.join(brief(spellings[x]) for x in near)}?" if near else ""


def find_node(labels: Mapping[Hashable, str | None], name: object) -> Hashable:
    """An id comes before a label; "label:NAME" asks for the label."""
    text = unicodedata.normalize("NFC", str(name))
    by_id = [node for node in labels if node == name] or [node for node in labels if str(node) == text]
    by_label = [node for node, label in labels.items() if label == text]
    if not by_id and not by_label:
        by_label = [node for node, label in labels.items() if label == text.removeprefix("label:").strip()]
    if by_id:
        if by_label and by_label != by_id:
            warnings.warn(
                f"{text} is taken as an id; write label:{text} for the node with that label", stacklevel=2
            )
        return by_id[0]
    if len(by_label) > 1:
        ids = ", ".join(map(str, by_label[:30])) + ", …" * (len(by_label) > 30)
        raise InputError(f"the label {brief(text)} is ambiguous: use one of the ids {ids}")
    if not by_label:
        known = (label or str(node) for node, label in labels.items())
        raise InputError(f"unknown node {brief(text)}{suggestion(text, known)}")
    return by_label[0]


def display_names(
    labels: Mapping[Hashable, str | None], chosen: Mapping[Hashable, str]
) -> dict[Hashable, str]:
    """Distinct names: the one the user gave, or else the label, with the id if the label is shared."""
    uses = Counter(labels.values())
    names, taken = dict(chosen), set(chosen.values())
    for node, label in labels.items():
        if node not in names:
            name = label if label and uses[label] == 1 else f"{label}#{node}" if label else str(node)
            while name in taken:
                name += f"#{node}"
            taken.add(name)
            names[node] = name
    return names
