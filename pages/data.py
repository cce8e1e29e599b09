"""Data: upload, type or paste counts, or open an example; then say what they mean."""

from collections.abc import Iterator

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rdcore._examples import EXAMPLES
from rdcore._report import study_echo
from rdcore._study import Design, Study
from rdcore._study.edits import swapped
from rdcore._ui import assets, exports, frame, keeping, rail, session, uploads, watch
from rdcore._ui.components import counts, fields, files, questions, show, studies, typed_entry
from rdcore._ui.state import example_list, steps
from rdcore._ui.state.entries import ICC_GUIDANCE, outcome_called
from rdcore._ui.state.field import setter
from rdcore._ui.state.typed_forms import FORMS, ONE, PUBLISHED
from rdcore._ui.state.work import Work

_WELCOME = "Did your program work?"
_LEAD = (
    "Bring a client list, a table or four numbers. Leave with a plain answer, how sure it is, "
    "what it would cost, and a two-page brief for the hearing."
)
_KEPT = "Your typed words, costs and branding were kept. Undo brings the earlier data back."
_ERASES = "This erases the counts, words, costs and any upload. It cannot be undone, so save first."
_SAMPLE = "Page 1 of a brief: a headline, three numbers, two grids of 100 people and the cost"
_WAYS = {
    "upload": "Upload a file",
    "type": "Type counts",
    "paste": "Paste a table",
    PUBLISHED: FORMS[PUBLISHED].label,
}
_CARDS = EXAMPLES | example_list.LISTS
_FEATURED = ("counties", "clients")
_TEMPLATES = {
    "long": "Two rows for each group",
    "wide": "One row for each group",
    "records": "One row for each person",
}
_AT_RANDOM: dict[Design, str] = {"randomized": "Yes, at random", "observational": "No", "unknown": "Not sure"}
_EQUALLY_LONG = {True: "Yes", False: "No", None: "Not sure"}
_FIRST_GROUP = {False: "A program or treatment", True: "A risk factor, such as smoking or lead"}


def _in_pairs(names: list[str]) -> Iterator[tuple[DeltaGenerator, str]]:
    """Each name with its place, two to a row."""
    for start in range(0, len(names), 2):
        yield from zip(st.columns(2), names[start:], strict=False)


def _example_cards(names: list[str]) -> None:
    for place, name in _in_pairs(names):
        with place.container(key=f"example-{name}", gap=None, height="stretch"):
            if st.button(_CARDS[name].label, type="tertiary", wrap=True):
                frame.open_example(name)
            show.hint(_CARDS[name].about)


def _more_to_open(examples: list[str]) -> None:
    _example_cards(examples)
    show.hint("Template files to fill in:")
    with st.container(horizontal=True, gap="xsmall"):
        for name, label in _TEMPLATES.items():
            exports.button(label, exports.TEMPLATE + name)


def _examples(*, featured: bool) -> None:
    names = sorted(_CARDS, key=lambda name: name not in _FEATURED)
    if featured:
        show.subheading("Or look at an example")
        _example_cards(names[: len(_FEATURED)])
    label = "More examples, and template files" if featured else "Examples and template files"
    show.folded("examples", label, lambda: _more_to_open(names[len(_FEATURED) if featured else 0 :]))


def _look_at(way: str) -> None:
    """A published result is one of the typed forms, with a way in of its own."""
    view = session.visit().view
    view.way = "type" if way == PUBLISHED else way
    if way == PUBLISHED:
        view.form = PUBLISHED
    elif way == "type" and view.form == PUBLISHED:
        work = session.work()
        view.form = work.reference if work.origin == "typed" and work.reference != PUBLISHED else ONE


def _way_in() -> None:
    view = session.visit().view
    way = view.way if view.way in _WAYS else "upload"
    shown = PUBLISHED if (way, view.form) == ("type", PUBLISHED) else way
    st.segmented_control(
        "How to give the counts",
        list(_WAYS),
        format_func=_WAYS.__getitem__,
        default=shown,
        required=True,
        label_visibility="collapsed",
        width="stretch",
        **watch.bound("way", shown, _look_at),
    )
    with st.container():
        {"upload": files.uploader, "type": typed_entry.draw, "paste": files.paste_box}[way]()


def _swap() -> None:
    session.edit("Swapping program and comparison", swapped)
    session.refresh_fields()


def _opened_whole(work: Work) -> None:
    """The counts of an example, a saved study or a link."""
    study = session.study()
    show.subheading(rail.study_name(work))
    show.text(f"{study_echo(study)}.")
    if study.evidence.is_summary:
        show.hint("This result was shared without its counts, to protect small ones.")
        return
    if study.evidence.published:
        fields.entry(steps.COUNTS, stacked=True)
        typed_entry.echo(study.evidence.published)
        return
    counts.draw(study)
    if study.evidence.series:  # which has no grid to retype, and no sides to swap
        return
    fold = st.expander("Correct the counts", key="corrections", on_change="rerun")
    if fold.open or steps.COUNTS in work.refused:
        with fold if fold.open else st.container():
            fields.entry(steps.COUNTS)
            if study.evidence.arm_count == 2:
                st.button("Swap program and comparison", icon=":material/swap_horiz:", on_click=_swap)


def _source(work: Work) -> None:
    """Where the open study's counts came from, or the table that may replace them."""
    if work.arriving:
        with st.container(key="card-arriving"):
            files.arriving(work.arriving)
    elif work.file:
        with st.container(key="card-file"):
            files.in_use(work.file)
    elif work.study and work.origin != "typed":
        with st.container(key="card-opened"):
            _opened_whole(work)


def _questions(study: Study) -> None:
    """The questions that change what may be said. Only the first must be answered."""
    kind = study.headline_outcome.kind
    questions.wanted()
    if kind.allows_causal_words:
        questions.design()
    elif study.evidence.published:
        label = "Did the published study assign people at random?"
        fields.choice("published-design", label, _AT_RANDOM, study.assumptions.design, setter("design"))
    is_settled = study.recipe.names("window") and not study.recipe.names("typed_comparison")
    if kind.has_sizes and not (kind.has_person_time or kind.has_periods or is_settled):
        which = "Were both groups followed" if kind.has_comparison_group else "Did both periods last"
        why = "People who are watched for longer have more time to have the outcome."
        answer = study.assumptions.equal_follow_up
        fields.choice("equal_follow_up", f"{which} equally long?", _EQUALLY_LONG, answer, help=why)


def _own_words(study: Study) -> None:
    show.hint("Your own words for the sentences. All are optional.")
    outcomes = [f"outcome{at}" for at in range(len(study.evidence.outcomes))]
    programs = [f"program{at}" for at in range(study.evidence.arm_count - 1)]
    for place, name in _in_pairs(["people", *outcomes, *programs, "comparison"]):
        with place:
            fields.entry(name)


def _more(study: Study) -> None:
    names = [f"more_words{at}" for at in range(len(study.evidence.outcomes))]
    with fields.fold("More about the study", "clusters", "group_noun", *names):
        for at, name in enumerate(names):
            if len(names) > 1:
                show.hint(outcome_called(study, at))
            fields.entry(name, stacked=True)
        fields.entry("group_noun")
        exposure = study.assumptions.exposure
        if not study.evidence.published:
            fields.choice("exposure", "What did the first group have?", _FIRST_GROUP, exposure)
        if study.headline_outcome.kind.allows_design_effect and not study.evidence.is_summary:
            show.hint(
                "Were whole schools, clinics or counties assigned, not single people? Give each one's counts "
                f"if you have them, or else fill in these two. {ICC_GUIDANCE}"
            )
            fields.entry("clusters", stacked=True)


def _about_the_study(study: Study) -> None:
    with st.container(key="card-about"):
        show.subheading("About the study")
        _questions(study)
        wants_results = st.button("See the results", type="primary", width="stretch")
        what = "published figures" if study.evidence.published else "counts"
        problem = (
            "" if session.work().has_results else f"The {what} are not complete. Fill in or fix each one."
        )
        if wants_results and session.typed_counts_wait():
            problem = "First say what the figures that you typed are: newer data, or a new study."
        if wants_results and not problem:
            frame.go("Results")
        show.problem(problem if wants_results else "")
        _own_words(study)
        _more(study)


work = session.work()
frame.loose_ends()
waiting = work.arriving if work.arriving and work.arriving.intent and not uploads.awaited() else None
if waiting and (found := uploads.suggestion(waiting)):
    from rdcore._ui.components import confirm  # which loads the reader, as typed counts never need to

    confirm.draw(waiting, found)
    with st.container(key="another-file"):
        files.uploader()
    st.stop()

is_typing = session.visit().view.way == "type"
left, right = st.columns([1.35, 1], gap="medium")
with left:
    # The welcome makes way before the first count is typed, so that no field moves under a click.
    if work.as_read or work.arriving or is_typing:
        show.title("Your data")
    else:
        show.html(f'<div class="welcome">{show.element("h1", _WELCOME)}{show.element("p", _LEAD)}</div>')
    with st.container(key="changes"):
        if work.changes and not work.arriving and (work.origin == "typed" or not is_typing):
            with st.container(key="card-changes"):
                show.grid("What the newer data changed", ["", "Before", "Now"], work.changes)
                show.hint(_KEPT)
    with st.container(key="card-way"):
        _way_in()
    with st.container(key="source"):
        if not is_typing:
            _source(work)

is_first_screen = work.study is None and not work.arriving and not is_typing
with left if is_first_screen else st.container():
    if not is_first_screen:
        studies.draw(is_folded=True)
    _examples(featured=is_first_screen)
    if work != Work() and keeping.save() == keeping.SAVED:
        st.button("Start a new study", icon=":material/add:", on_click=session.start_afresh)
    elif work != Work():
        with st.popover("Start a new study", icon=":material/add:", key=session.key_for("afresh")):
            show.text(_ERASES)
            st.button("Erase and start afresh", on_click=session.start_afresh, type="primary")
with right:  # last, since the sample brief may still be in the making
    if is_typing or work.study:
        _about_the_study(session.study())
    elif not work.arriving and not studies.draw(is_folded=False):
        with st.container(key="paper", gap="xsmall"):
            st.image(assets.sample_brief(), width="stretch", output_format="JPEG", alt=_SAMPLE)
            show.hint("What you leave with. This brief's figures are made up.")
