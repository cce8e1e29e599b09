"""The command line's shape. These names are fixed: users' scripts call them."""

import argparse
from collections.abc import Mapping

from rdcore._api.reading import FILE_OPTIONS
from rdcore._api.settings import ANALYSIS, BRIEF, BY_ARM, PUBLISHED, REPEATABLE, SCALE, WORDS, Setting, flag
from rdcore._study import MAX_DISTRICTS
from rdcore._version import __version__

_COUNT_COLUMNS = {
    "events": "people with the outcome",
    "non_events": "people without it",
    "total": "all people",
    "percent": "the percent with the outcome",
}
_FILE_HELP = {
    "accept": ("", "use the suggested reading; it cannot answer a question that has no suggestion"),
    "encoding": ("NAME", "for text that is not Unicode or Windows-1252, such as cp850 or mac_roman"),
    "header_row": ("ROWS", "such as 3, or 3-4 for a header in two rows, or 0 for none; once for each sheet"),
    "fill_down": ("COLUMN", "a label in it covers the blanks beneath; repeatable"),
    "turn": (
        "COLUMN",
        "the arms are columns, and this one's labels say what each figure is; * if periods are",
    ),
    "started": ("COLUMN", "with --when: the period in which each place began, or a yes or no on every row"),
    "began": ("PLACE=PERIOD", "the same where no column says; =PERIOD holds for all that had it; repeatable"),
    "add": ("FILE", 'more people; each file\'s name goes in a column named "File"; repeatable'),
    "join": ("FILE", "more about the same people, matched on --id; it may be a sheet of SOURCE; repeatable"),
    "join_id": ("COLUMN", "a joined file's column of IDs, where its name differs; once for each"),
    "sheet_of": ("FILE=SHEET", "the sheet to read in an added or joined workbook; repeatable"),
    "same_column": ("COLUMN=COLUMN", "two lists' names for one column; repeatable"),
    "id_letters": ("ignore|keep", "letters before an ID's number, where only they stop a joined row's match"),
    "blank_ids": ("above|skip", "a joined row with no ID is the person's above it, or nobody's"),
    "same_event": ("COLUMN", "more dates of the outcome, such as a second jail's bookings"),
    "other_event": ("COLUMN", "dates that are not of the outcome"),
    "in_both": ("program|skip", "a person who is in both arms is a participant, or is left out"),
    "start_day": (
        "counted|earlier",
        "an event on a person's start day is an outcome, or what brought them in",
    ),
    "records_complete": ("", "events do thin out before the as-of date, and none are missing"),
    "end_date": ("COLUMN", "the day after which a person's events could not be seen"),
    "death_date": ("COLUMN", "a death, which ends the chance of the outcome"),
    "joined_date": ("COLUMN", "when participants joined, some time after the start date"),
    "joined_within": ("LENGTH", 'with --joined-date: every clock restarts after this, such as "90 days"'),
    "follow_up": (
        "COLUMN",
        "in place of dates: each person's time to the outcome, or to the last sight of them",
    ),
    "skip_row": ("ROWS", "leave out a row, or a run such as 20-23; repeatable"),
    "keep_row": ("ROWS", "count a row that is taken for a total or a note; repeatable"),
    "id_within": ("COLUMN", 'an ID is one person only within this, such as a site; "" for everywhere'),
    "no_answer": ("VALUE", 'means that the outcome is not known; "" for a blank; repeatable'),
    "confirm_with": ("COLUMN", "leave out those whose yes or no and date disagree in this and the outcome"),
    "day_zero": ("DATE", "what bare day numbers count from, such as 1899-12-30 or 1960-01-01"),
    "decimal_mark": (".|,", "where no number settles what 1.234 means"),
    "time_unit": (
        "days|weeks|months|years",
        "of --follow-up, or of the totals under --person-time, where the header gives none",
    ),
    "multiply": ("COLUMN=N", "its figures are in thousands (1000), or are proportions (100); repeatable"),
    "blank_is_zero": ("COLUMN", "a blank or a dash among its counts is zero; repeatable"),
    "numbers": ("COLUMN", "its cells are amounts, though they look like codes; repeatable"),
    "dates": ("COLUMN", "its numbers are dates; repeatable"),
    "keep_codes": ("COLUMN", "a far-off number or date in it is a real value; repeatable"),
    "sheet": ("NAME", "the sheet to read; repeat to stack several"),
    "hidden_rows": ("skip|count", "what to do with a sheet's hidden or filtered rows"),
    "id": ("COLUMN", 'rows with the same value are one person; "" counts each row alone'),
    "where": (
        "COLUMN=VALUE",
        "read only these rows (also !=, <, <=, > and >=, or COLUMN=* for all); repeatable",
    ),
    "arm": ("COLUMN", "says who got the program"),
    "program": ("VALUE", "marks the program; repeat for several programs"),
    "comparison": ("VALUE", 'marks the comparison; "" for a blank'),
    "same_arm": (
        "VALUE=VALUE",
        "the first is another spelling of the second, in the arm's column; repeatable",
    ),
    "outcome": ("COLUMN", "each person's outcome; repeat for several outcomes"),
    "event": ("VALUE", "marks that the outcome happened"),
    "event_when": ("RULE", 'in place of --event: a rule such as ">=1" or "<5", or "filled"'),
    "as_no": ("VALUE", 'means that the outcome did not happen; "" for a blank; repeatable'),
    "total_row": ("VALUE", "with --count, the outcome value whose rows count everybody"),
    "comparison_counts": ("EVENTS/TOTAL", "the comparison, for a file of participants alone"),
    "start_date": ("COLUMN", "with --window: when each person's follow-up starts"),
    "window": (
        "LENGTH",
        'the outcome is a date, which counts within this long, such as "12 months"; repeat for a curve',
    ),
    "as_of": ("DATE", "the day up to which the file is complete"),
    "date_order": ("[COLUMN=]mdy|dmy", "whether the month or the day comes first, where no date settles it"),
    "breakdown": ("COLUMN", "also give the result at each level, leaving the overall one alone; repeatable"),
    "band": ("COLUMN=N,N", 'each number starts a band of that breakdown, as in "Age=25,35,45"; repeatable'),
    "fiscal_year_start": ("MONTH", "of fiscal years in a series, or in a breakdown by date (default 1)"),
    "adjust_for": ("COLUMN", "compare people who were alike in this when they entered; repeatable"),
    "codes": ("COLUMN", "its numbers name categories, and are no amounts; repeatable"),
    "blank_codes": ("COLUMN", "a far-off number or date in it, such as 999, means not known; repeatable"),
    "after_entry": (
        "COLUMN",
        "was recorded after people entered, so a difference in it is no warning; repeatable",
    ),
    "count": ("COLUMN", "how many people a row stands for"),
    **{name: ("COLUMN", f"one row an arm: {what}") for name, what in _COUNT_COLUMNS.items()},
    **{
        f"{arm}_{name}": ("COLUMN", f"one row a group, {arm} arm: {what}")
        for arm in ("program", "comparison")
        for name, what in _COUNT_COLUMNS.items()
    },
    "group": ("COLUMN", "compare within these groups"),
    "population_column": ("COLUMN", "the eligible people in each group"),
    "cluster": ("COLUMN", "the whole schools or clinics that were assigned"),
    "measure": ("COLUMN", "names each row's outcome, where several are stacked"),
    "when": ("COLUMN", "says whether a row is before or after the program"),
    "before_value": ("VALUE", "marks the rows from before"),
    "after_value": ("VALUE", "marks the rows from after"),
    "before_events": ("COLUMN", "people with the outcome before the program"),
    "before_total": ("COLUMN", "all people before the program"),
    "risk": ("COLUMN", "known risks, with no group sizes"),
    "person_time": ("", "the totals are person-years"),
}
PLAN_FLAGS = {
    "comparison_risk": "the rate without the program, such as 0.4",
    "program_risk": "the rate hoped for with it; leave out to find the smallest detectable change",
    "program_size": "people in the program; leave out to find how many are needed",
    "power": "the chance of a clear result (default 0.8)",
    "ratio": "comparison people for each person in the program (default 1)",
    "level": "the confidence level (default 0.95)",
    "dropout": "the share who drop out (default 0)",
    "icc": ANALYSIS["icc"].help,
    "cluster_size": ANALYSIS["cluster_size"].help,
}


def _add_settings(
    parser: argparse.ArgumentParser, title: str, settings: Mapping[str, Setting]
) -> argparse._ArgumentGroup:
    group = parser.add_argument_group(title)
    for name, setting in settings.items():
        if setting.parse is None:
            group.add_argument(flag(name), action="store_const", const=True, help=setting.help)
        elif name in BY_ARM:
            group.add_argument(flag(name), nargs="+", metavar="SHARE", help=setting.help)
        else:
            action = "append" if name in REPEATABLE else "store"
            group.add_argument(flag(name), action=action, metavar="X", help=setting.help)
    return group


def _add_source(parser: argparse.ArgumentParser) -> None:
    sources = "a data file, a saved study, a link or a published address"
    parser.add_argument("source", nargs="?", metavar="SOURCE", help=sources)
    title = "typed counts, in place of SOURCE (program first; repeat for several outcomes)"
    typed = parser.add_argument_group(title)
    for name, metavar, text in (
        ("--counts", "EVENTS/TOTAL", "such as 15/150 100/250"),
        ("--before", "EVENTS/TOTAL", "the same arms before the program"),
        ("--risks", "RISK", "known risks with no group sizes, such as 1/10000 1/5000"),
    ):
        typed.add_argument(name, nargs="+", action="append", metavar=metavar, help=text)
    _add_settings(parser, "a published result, in place of SOURCE", PUBLISHED).add_argument(
        "--published",
        nargs=4,
        metavar=("rr|or|hr|rd", "VALUE", "LOW", "HIGH"),
        help="a risk, odds or hazard ratio, or a difference as a proportion, such as rr 0.72 0.58 0.89",
    )
    _add_options(parser)


def _add_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file (suggested where left out)")
    for name, default in FILE_OPTIONS.items():
        metavar, text = _FILE_HELP[name]
        if default is False:
            group.add_argument(flag(name), action="store_const", const=True, help=text)
        else:
            action = "append" if default == () else "store"
            group.add_argument(flag(name), action=action, metavar=metavar, help=text)
    _add_settings(parser, "analysis", ANALYSIS)
    _add_settings(parser, "scale and cost", SCALE)
    _add_settings(parser, "your words", WORDS)
    _add_settings(parser, "the brief", BRIEF)


def parser() -> argparse.ArgumentParser:
    purpose = "How much a program changed a risk, and how sure that is."
    root = argparse.ArgumentParser(prog="rdcore", description=purpose, allow_abbrev=False)
    root.add_argument("--version", action="version", version=f"rdcore {__version__}")
    commands = root.add_subparsers(dest="command", required=True)

    def command(name: str, text: str, usage: str) -> argparse.ArgumentParser:
        usage = f"rdcore {name} {usage}"
        return commands.add_parser(name, help=text, description=text, usage=usage, allow_abbrev=False)

    serve = command("serve", "start the dashboard", "[--port N] [--address A] [--base-path PATH] [--open]")
    serve.add_argument("--port", type=int, metavar="N", help="default 8501, or the next free one")
    serve.add_argument(
        "--address", default="127.0.0.1", metavar="A", help="default 127.0.0.1: this computer alone"
    )
    serve.add_argument("--base-path", metavar="PATH", help="serve under this path, behind a proxy")
    serve.add_argument("--open", action="store_true", help="open it in a browser")

    analyze = command("analyze", "print the results", "SOURCE [--json | --csv] [options]")
    output = analyze.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="every number, unrounded")
    output.add_argument("--csv", action="store_true", help="one row for each finding and group")
    brief = command("brief", "write the PDF brief", "SOURCE -o brief.pdf [options]")
    link = command("link", "print a link to the results", "SOURCE --base-url URL [options]")
    save = command("save", "save the whole study, to reopen later", "SOURCE -o study.json [options]")
    save.add_argument("--to-share", action="store_true", help="save only what a link would hold")
    update = command("update", "read newer data as a saved study's were", "STUDY FILE -o new.json [options]")
    update.add_argument("study", metavar="STUDY", help="a saved study or a link")
    update.add_argument("source", metavar="FILE", help="the newer data")
    _add_options(update)
    export = command(
        "export", "write a PDF, Word, PowerPoint, Excel or HTML file", "SOURCE -o FILE [options]"
    )
    packet = command(
        "packet", "write a page for every district", "SOURCE --districts FILE -o X.zip [options]"
    )
    packet.add_argument(
        "--districts",
        metavar="FILE",
        help=f"up to {MAX_DISTRICTS} names, eligible people and usual rates (default: the study's own)",
    )
    for each in (brief, export, packet):
        each.add_argument("--base-url", metavar="URL", help="put a link to this server in the brief")
    for each in (brief, export, packet, save, update):
        each.add_argument("-o", "--output", metavar="FILE", required=True, help="the file to write")

    publish = command(
        "publish",
        "publish a web page, and print its address",
        "SOURCE --base-url URL [--update ID] [--correction TEXT] [options]",
    )
    for each in (link, publish):
        each.add_argument("--base-url", metavar="URL", required=True, help="where the dashboard is served")
    publish.add_argument("--update", metavar="ID", help="replace this one (default: a saved study's own)")
    publish.add_argument(
        "--correction", metavar="TEXT", help='a note for readers of an update; "" removes it'
    )
    publish.add_argument("--newer", action="store_true", help="the update is newer data, and no correction")
    publish.add_argument("--new", action="store_true", help="take a new address, though the study has one")
    publish.add_argument(
        "-o", "--output", metavar="FILE", default="", help="also save the study, with its address"
    )
    for each in (analyze, brief, export, packet, link, save, publish):
        _add_source(each)
    withdraw = command("withdraw", "delete a published page, for good", "ID")
    withdraw.add_argument("publication", metavar="ID", help="its address, or what follows the /r/")
    command("publications", "list what is published", "")

    compare = command("compare", "set programs side by side", "STUDY STUDY... [--json] [-o FILE]")
    compare.add_argument("studies", nargs="+", metavar="STUDY", help="a saved study or a link")
    compare.add_argument("--json", action="store_true", help="every number, unrounded")
    compare.add_argument("-o", "--output", metavar="FILE", default="", help="write a .pdf or an .xlsx")

    plan = command(
        "plan", "plan the next study", "--comparison-risk X [--program-risk X] [--program-size N] [options]"
    )
    for name, text in PLAN_FLAGS.items():
        plan.add_argument(flag(name), metavar="X", required=name == "comparison_risk", help=text)
    plan.add_argument("--json", action="store_true", help="every number, unrounded")
    return root
