"""The question to put before a result that rests on few of the file's rows."""

from rdcore._intake.choices import Option, Question, listed
from rdcore._study import LEFT_OUT, Recipe

_REASONS = {
    "blank": "a blank program, outcome or count",
    "suppressed": "a withheld or unreadable count in their group",
    "one_arm": "nobody to compare with in their group",
    "both_arms": "a person who is in both the program and the comparison",
    "non_answers": "no answer about the outcome",
    "no_start": "a blank start date",
    "event_before_start": "an outcome dated before the start",
}


def check_left_out(recipe: Recipe) -> None:
    """Ask whether to go on, if over a fifth of the rows were left out for no reason that the user chose."""
    if not recipe.leaves_out_many:
        return
    reasons = []
    for note in recipe.notes:
        if note.kind in LEFT_OUT:
            names = f" ({listed(note.names, 5)})" if note.names else ""
            reasons.append(f"{note.count:,} for {_REASONS[note.kind]}{names}")
    raise Question(
        f"More than a fifth of the rows would be left out: {'; '.join(reasons)}. If they differ from the "
        f"{recipe.rows('rows_used'):,} that remain, the result may mislead. Go on without them?",
        [Option("Yes, leave them out", {"accept_left_out": True})],
    )
