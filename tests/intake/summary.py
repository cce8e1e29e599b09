"""Studies as plain numbers, for comparing with expected values."""

import pytest

from rdcore._intake import Choices, read
from rdcore._intake.choices import Question


def read_text(text, **choices):
    return read(text.encode(), Choices(**choices))


def kind(study):
    return study.evidence.outcomes[0].kind.name


def groups(study, outcome=0, table="counts"):
    chosen = study.evidence.outcomes[outcome]
    if chosen.kind.has_sizes:
        rows = getattr(chosen, table)
    else:
        rows = [[risk.as_integer_ratio() for risk in chosen.risks]]
    return {
        group.name: [number for count in row for number in count]
        for group, row in zip(study.evidence.groups, rows, strict=True)
    }


def overall(study, outcome=0):
    return [sum(column) for column in zip(*groups(study, outcome).values(), strict=True)]


def notes(study):
    return {note.kind: (note.count, *note.names) for note in study.recipe.notes}


def answered(source, label, **choices):
    """The study after the answer whose label starts so is given to the question that the file raises."""
    data, given = source.encode() if isinstance(source, str) else source, Choices(**choices)
    with pytest.raises(Question) as asked:
        read(data, given)
    option = next(option for option in asked.value.options if option.label.startswith(label))
    return read(data, option.applied(given))
