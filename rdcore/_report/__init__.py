"""Results → Report: every sentence about findings, all rounding, and each figure's data."""

from rdcore._report.build import build_report, note_lines, notices, privacy_note, reading_echo
from rdcore._report.plan import plan_report

__all__ = ["build_report", "note_lines", "notices", "plan_report", "privacy_note", "reading_echo"]
