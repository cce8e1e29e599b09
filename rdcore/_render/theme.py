"""The one set of colours, for paper, pictures and the dashboard."""

ACCENT = "#1b5e8c"
PALE_ACCENT = "#a9c4d6"
INK = "#1d2733"
MUTED = "#55616e"
GREY = "#c5ccd3"
FAINT = "#e4e8ec"
