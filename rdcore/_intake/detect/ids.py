"""Which column tells one person from another: the rules, in the order in which they are tried."""

from dataclasses import dataclass
from functools import cached_property

from rdcore._intake import vocabulary as v
from rdcore._intake.choices import Choices
from rdcore._intake.detect.columns import free_columns
from rdcore._intake.detect.labels import GROUP_NOUNS
from rdcore._intake.detect.rules import RuleList
from rdcore._intake.table.full_names import JOINED, is_whole_name, name_and_birth
from rdcore._intake.table.model import Column, Table
from rdcore._intake.words import has, only

_SHORTEST_NUMBER = 4  # characters
_MANY = 9  # different values
_MOST_VISITS = 4  # rows for each code, on average; a site has more


@dataclass(frozen=True)
class IdFacts:
    table: Table
    choices: Choices

    @cached_property
    def columns(self) -> list[Column]:
        """The free columns that are no answers and name no groups."""
        free = free_columns(self.table, self.choices)
        return [c for c in free if len(c.values) > 2 and not _is_shared(c)]

    @cached_property
    def varied(self) -> list[Column]:
        """Those of them with many different values, other than dates."""
        return [c for c in self.columns if len(c.values) >= _MANY and not c.holds_dates]


def _is_shared(column: Column) -> bool:
    """Whether a header names what different people share. "State student ID" is still a student's."""
    return has(column.words, v.PLACES, v.SHARED) and not _ends_as_a_persons_id(column)


def _ends_as_a_persons_id(column: Column) -> bool:
    return has(column.words[-2:-1], v.PERSON) and has(column.words[-1:], v.ID_WORDS, v.NUMBER_WORDS)


def names_a_person(column: Column) -> bool:
    """Whether a header is like "Client ID" or "MRN"."""
    header = column.words
    if has(header, v.PERSON_IDS) and only(header, v.PERSON_IDS, v.ID_WORDS, v.NUMBER_WORDS, v.PERSON):
        return True
    if has(header, v.PERSON) and has(header, v.ID_WORDS):
        return _ends_as_a_persons_id(column) or not has(header, *GROUP_NOUNS)
    return has(header, v.NUMBER_WORDS) and only(
        header, v.PERSON, v.NUMBER_WORDS, v.FILE_IDS, v.FILLER - {"of"}
    )


def names_a_record(column: Column) -> bool:
    """Whether a header is like "ID", "record_id" or "Case number"."""
    header = column.words
    if only(header, v.ID_WORDS, v.FILE_IDS, v.NUMBER_WORDS):
        return True
    is_numbered = has(header, v.NUMBER_WORDS) or column.is_label
    names_the_file = has(header[:1], v.FILE_IDS) and only(header, v.FILE_IDS, v.NUMBER_WORDS)
    return is_numbered and names_the_file and len(column.values) >= _MANY


def _most_varied(columns: list[Column]) -> str | None:
    return max(columns, key=lambda column: len(column.values)).name if columns else None


def _sample(header: str) -> str:
    rows = [f"K{n},{'Program' if n % 2 else 'Control'},{'Yes' if n % 3 else 'No'}\n" for n in range(12)]
    return f"{header},Group,Fell\n" + "".join(rows * 2)


_CHOSEN = Choices(arm="Group", outcome=("Fell",))
ID_RULES: RuleList[IdFacts, str] = RuleList()


@ID_RULES.add(sample=_sample("Client ID"), choices=_CHOSEN, gives="Client ID")
def id_of_a_person(facts: IdFacts) -> str | None:
    """The column headed as a person's ID. A case or a row may have a number of its own beside it."""
    return _most_varied(list(filter(names_a_person, facts.columns)))


@ID_RULES.add(sample=_sample(JOINED), choices=_CHOSEN, gives=JOINED)
def name_and_date_of_birth(facts: IdFacts) -> str | None:
    """The column made of names and dates of birth, which is there only if some person has two rows."""
    return JOINED if JOINED in facts.table.names else None


@ID_RULES.add(sample=_sample("Case number"), choices=_CHOSEN, gives="Case number")
def id_of_a_record(facts: IdFacts) -> str | None:
    """The column headed as an ID or a case number, unless it only numbers the rows of a log."""
    found = _most_varied(list(filter(names_a_record, facts.columns)))
    if found and facts.table[found].is_serial:
        return _with_steady_answers(facts) or found
    return found


@ID_RULES.add(sample=_sample("Client name"), choices=_CHOSEN, gives="Client name")
def name_or_other_id(facts: IdFacts) -> str | None:
    """A column of many values that is headed as people's names, or as an ID of some other sort."""
    found = []
    told_apart = name_and_birth(facts.table)  # a name that repeats with another date of birth is a namesake
    for column in facts.varied:
        if (is_whole_name(column) and column not in told_apart) or _is_some_id(column):
            found.append(column)
    return _most_varied(found)


def _is_some_id(column: Column) -> bool:
    """Whether a column is like "DOC ID", or like "Medicaid number" with values too long to be counts."""
    last = column.words[-1:]
    is_long_number = has(last, v.NUMBER_WORDS - {"code"}) and min(map(len, column.values)) >= _SHORTEST_NUMBER
    return (has(last, v.ID_WORDS) or is_long_number) and not has(column.words, *GROUP_NOUNS)


@ID_RULES.add(sample=_sample("Tag"), choices=_CHOSEN, gives="Tag")
def values_that_fix_the_answers(facts: IdFacts) -> str | None:
    """A column of any name whose repeated values always bring the same program and the same outcome."""
    return _with_steady_answers(facts)


def _with_steady_answers(facts: IdFacts) -> str | None:
    if not facts.choices.arm:
        return None
    indexes = facts.table.indexes(facts.choices.named("arm", "outcome"))
    return _most_varied([c for c in facts.varied if c.is_whole or c.is_label if _fixes(c, indexes)])


def _fixes(column: Column, indexes: list[int]) -> bool:
    """Whether a column's value settles these cells, for too many repeats of too many kinds to be chance."""
    if column.values.total() - len(column.values) < _MANY:
        return False
    answers: dict[str, list[str]] = {}
    for row in column.rows:
        value, own = row.cells[column.index], [row.cells[i] for i in indexes]
        if value and answers.setdefault(value, own) != own:
            return False
    repeated = [tuple(own) for value, own in answers.items() if column.values[value] > 1]
    return len(repeated) >= _MANY and len(set(repeated)) >= 4


def _visits() -> str:
    rows = [f"K{100_000 + n % 40},{'Program' if n % 2 else 'Control'},{'YN'[n % 3 > 0]}\n" for n in range(80)]
    return "Token,Group,Fell\n" + "".join(rows)


@ID_RULES.add(sample=_visits(), choices=_CHOSEN, gives="Token")
def codes_that_fix_the_program(facts: IdFacts) -> str | None:
    """Long codes of one length, each on a few rows and never in two arms, are people with several visits."""
    if not facts.choices.arm:
        return None
    arm = facts.table[facts.choices.arm]
    return _most_varied([c for c in facts.varied if _holds_long_codes(c) and _keeps_to_one_arm(c, arm)])


def _holds_long_codes(column: Column) -> bool:
    if column.values.total() > _MOST_VISITS * len(column.values):
        return False
    lengths = set(map(len, column.values))
    are_codes = all(value.replace("-", "").isalnum() and not value.isalpha() for value in column.values)
    return len(lengths) == 1 and min(lengths) > _SHORTEST_NUMBER and are_codes


def _keeps_to_one_arm(column: Column, arm: Column) -> bool:
    """Whether many values repeat, in both arms, and none of them crosses from one arm to another."""
    arms: dict[str, object] = {}
    for row in column.rows:
        value, own = row.cells[column.index], row.cells[arm.index]
        if own and column.values[value] > 1 and arms.setdefault(value, arm.key(own)) != arm.key(own):
            return False
    return len(arms) >= 2 * _MANY and len(set(arms.values())) > 1


def likely_id(table: Table, choices: Choices) -> Column | None:
    """The column that was named as the ID, or else the likeliest, if any."""
    name = ID_RULES.decide(IdFacts(table, choices)) if choices.id is None else choices.id
    return table[name] if name else None
