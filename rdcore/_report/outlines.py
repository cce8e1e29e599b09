"""Which sections each output shows, and in what order. `build.py` lists the sections themselves."""

ANSWER = ("headline", "origin", "flags", "key-numbers")
TRUST = ("sure", "limits", "cautions")
DECISION = ("participants", "scale", "district", *TRUST)
BREAKDOWNS = ("over-time", "since-start", "comparisons", "groups", "breakdown", "balance")
STATISTICS = ("counts", "since-table", "measures")
INPUTS = ("reach", "costs")

# The brief: page 1 is ANSWER, a picture and DECISION. Page 2 is these, as far as their priorities allow.
EVIDENCE = ("checks", *BREAKDOWNS, "range", *STATISTICS)
EVIDENCE_NOTES = (*INPUTS, "carried", "methods", "e-value", "data", "reading")
BACKGROUND = (*EVIDENCE_NOTES, "source")

# The budget page. A plan with none of the budget's own settings has none of these.
BUDGET = ("budget-table", "budget-chart", "budget-payers", "budget-options", "budget-notes")
# A plan of several years with none of those settings has these, on a screen or a web page.
PLAN = ("plan-table", "plan-chart", "plan-notes")

ASK = ("request", "about")
OWN_WORDS = (*ASK, "note", "contact")
SIGN_OFF = ("edition", "note", "contact")
FRONT = (*ASK, *ANSWER, "picture", *DECISION, *SIGN_OFF)
ONE_PAGE = (*FRONT, "source")
QUESTIONS = ("questions-note", "headline", "questions", "source")
DISTRICT = (
    *("headline", "origin", "flags", "place-numbers", "district", "study", "picture"),
    *(*TRUST, *ASK, *SIGN_OFF, "source"),
)

SENTENCES = (*ANSWER, "participants", "scale", "reach", "district", *TRUST)
TERMINAL = (
    *(*ASK, *SENTENCES, "costs", *BUDGET),
    *("checks", *BREAKDOWNS, *STATISTICS, "value", "methods", "e-value", "data", "edition", "contact"),
)
