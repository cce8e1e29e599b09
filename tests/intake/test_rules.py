"""Each rule of detection comes with a sample table, which that rule must be the first to answer."""

import inspect

import pytest

from rdcore._intake import Choices
from rdcore._intake.choices import COUNT_ROLES
from rdcore._intake.detect.candidates import Candidates
from rdcore._intake.detect.columns import number_columns
from rdcore._intake.detect.comparison import COMPARISON_RULES, ArmPair, plain_comparison
from rdcore._intake.detect.events import EVENT_RULES, CountFacts
from rdcore._intake.detect.facts import TableFacts
from rdcore._intake.detect.ids import ID_RULES, IdFacts
from rdcore._intake.detect.layout import LAYOUT_RULES, detect_layout
from rdcore._intake.detect.overlaps import OVERLAP_RULES, OverlapFacts
from rdcore._intake.pipeline import DataFile


def each_rule(*lists):
    rules = [rule for each in lists for rule in each.rules]
    return pytest.mark.parametrize("rule", rules, ids=lambda rule: rule.name)


def table_of(text):
    file = DataFile(inspect.cleandoc(text).encode())
    return file.table(file.grids[0])


def first_answer(rules, facts):
    """The name of the first rule that applies, and its answer."""
    for rule in rules.rules:
        answer = rule.apply(facts)
        if answer is not None:
            return rule.name, answer
    return None


@each_rule(LAYOUT_RULES)
def test_a_layout_rule_picks_its_sample(rule):
    table = table_of(rule.sample)
    assert first_answer(LAYOUT_RULES, TableFacts(table, rule.choices)) == (rule.name, rule.gives)
    assert detect_layout(table, rule.choices) == rule.gives


def test_a_table_that_no_rule_picks_is_long():
    table = table_of("Group,a,b\nProgram,31,180\nComparison,47,175")
    assert first_answer(LAYOUT_RULES, TableFacts(table, Choices())) is None
    assert detect_layout(table, Choices()) == "long"


@each_rule(EVENT_RULES)
def test_an_event_rule_picks_its_sample(rule):
    table = table_of(rule.sample)
    candidates = Candidates(table, number_columns(table, rule.choices))
    given = {role: rule.choices.named(role) for role in COUNT_ROLES}
    assert first_answer(EVENT_RULES, CountFacts(candidates, given)) == (rule.name, rule.gives)


@each_rule(COMPARISON_RULES)
def test_a_comparison_rule_picks_its_sample_in_either_order(rule):
    column = table_of(rule.sample).columns[0]
    program, comparison = column.levels
    assert first_answer(COMPARISON_RULES, ArmPair(column, comparison, program)) == (rule.name, rule.gives)
    assert first_answer(COMPARISON_RULES, ArmPair(column, program, comparison)) is None
    assert plain_comparison(column, [program, comparison]) == rule.gives
    assert plain_comparison(column, [comparison, program]) == rule.gives


@each_rule(ID_RULES)
def test_an_id_rule_picks_its_sample(rule):
    assert first_answer(ID_RULES, IdFacts(table_of(rule.sample), rule.choices)) == (rule.name, rule.gives)


@each_rule(OVERLAP_RULES)
def test_an_overlap_rule_picks_its_sample(rule):
    whole = table_of(rule.sample)
    table = whole.with_rows(row for row in whole.rows if row.cells[0] != "All")
    facts = OverlapFacts(table, rule.choices, table.columns[0], whole)
    assert first_answer(OVERLAP_RULES, facts) == (rule.name, rule.gives)


@each_rule(LAYOUT_RULES, EVENT_RULES, COMPARISON_RULES, ID_RULES, OVERLAP_RULES)
def test_a_rule_gives_its_reason(rule):
    assert rule.apply.__doc__
