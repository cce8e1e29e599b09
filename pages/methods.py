"""Methods: this study's arithmetic, the settings behind it, and a glossary."""

import streamlit as st

from rdcore._study import Method
from rdcore._ui import frame, session
from rdcore._ui.components import fields, findings, show
from rdcore._ui.components.show import element

_METHODS: dict[Method, str] = {
    "score": "Score (recommended)",
    "wald": "Wald",
    "newcombe": "Newcombe",
    "agresti-caffo": "Agresti–Caffo",
}
_WHY = (
    "The textbook interval works out its standard error from the observed risks. When groups are small, or "
    "the outcome is rare, that makes it too narrow; with no events it has no width at all. The score "
    "interval (Miettinen and Nurminen, 1985) instead tests every possible difference, and keeps those that "
    "the data do not contradict. It stays close to its stated confidence in small studies, and agrees with "
    "the textbook in large ones."
)
_GLOSSARY = {
    "Risk": "The share of people who had the outcome.",
    "Risk difference": (
        "The risk with the program minus the risk without it. Also called excess or attributable risk. "
        "Below zero it is an absolute risk reduction; above, an absolute risk increase."
    ),
    "Percentage point": "The unit of a difference between percents. From 22% to 16% is 6 points, not 6%.",
    "Range (confidence interval)": (
        "The differences that fit the data. At 95%, ranges made this way hold the true difference in about "
        "95 studies of 100."
    ),
    "Number needed to treat, or to harm": (
        "How many people are served for one fewer, or one more, bad outcome: 1 divided by the risk "
        "difference, rounded up."
    ),
    "Risk ratio": (
        "The risk with the program divided by the risk without it. Its distance from 1 is the relative "
        "reduction or increase, which sounds large even when few people are affected."
    ),
    "Odds ratio": (
        "A ratio of odds (those with the outcome for each one without). It lies further from 1 than the "
        "risk ratio when the outcome is common."
    ),
    "Hazard ratio": (
        "How fast the outcome comes with the program, divided by how fast it comes without. It becomes a "
        "risk only over a stated length of time."
    ),
    "Offered, and took part": (
        "A study of an offer counts everyone who got the offer (intention to treat). Its difference, divided "
        "by the share who took part, is the difference for each participant."
    ),
    "Attributable and preventable fractions": (
        "The share of cases that an exposure adds, or that a program removes, if it is the cause of the "
        "difference."
    ),
    "p-value": (
        "How often chance alone would give a gap at least this large, if there were truly none. It is not "
        "the chance that the program works."
    ),
    "Random assignment": (
        "A lottery decided who got the program, so the two groups differ only by chance and by the program."
    ),
    "Mantel–Haenszel weights": (
        "A way to average the comparisons made within groups, so that like is compared with like and "
        "larger groups count for more."
    ),
    "Similar people (overlap weights)": (
        "Each person counts for more the likelier it is that someone like them is in the other group. The "
        "two groups then match, on average, in the columns that were ticked, and in nothing else."
    ),
    "Standard deviation": "How spread out a column's values are. It puts ages and scores on one scale.",
    "Simpson's reversal": (
        "Raw totals point one way and the comparison within groups the other, because the two sides have "
        "different mixes of people."
    ),
    "Heterogeneity (Q, I²)": "How much the groups' results differ beyond what chance would give.",
    "E-value": (
        "How strongly a hidden factor would have to be tied to both the program and the outcome to explain "
        "a gap away."
    ),
    "Cluster": (
        "A whole school, clinic or county that was assigned together. Its people are alike, so they carry "
        "less information than as many strangers."
    ),
    "Person-years": (
        "Everyone's time under observation, added up. Events divided by it give a rate, not a risk."
    ),
    "Parallel trends": (
        "The assumption that, without the program, both groups would have changed by the same amount."
    ),
    "Power": "The chance that a study gives a clear result, if the true difference is as hoped.",
}


if frame.has_results_or_help("Methods", "This page works your own numbers through the formulas."):
    _, document = session.analyzed()
    study = session.study()
    show.title("How this was worked out")
    left, right = st.columns([3, 2])
    with left:
        findings.card(document, "worked", "methods", "data", "e-value")
        findings.card(document, "checks")
    with right, st.container(key="card-settings"):
        show.subheading("Settings")
        fields.entry("level")
        fields.entry(f"smallest{study.assumptions.headline_outcome}")
        if not (study.evidence.is_summary or study.evidence.published):
            with st.expander("Another method for the interval", expanded=study.assumptions.method != "score"):
                fields.choice("method", "Interval", _METHODS, study.assumptions.method)
    if document.get("intervals"):
        with show.card("intervals"):
            findings.sections(document, "intervals")
            show.subheading("Why the score interval is the default")
            show.text(_WHY)

terms = (f"<div>{element('dt', term)}{element('dd', meaning)}</div>" for term, meaning in _GLOSSARY.items())
with show.card("glossary"):
    show.html(f"{element('h2', 'Glossary')}<dl>{''.join(terms)}</dl>")
