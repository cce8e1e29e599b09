"""A Report and its unrounded Results → JSON, CSV, a workbook or terminal text."""

from rdcore._export.record import record
from rdcore._export.sheets import csv_text, workbook
from rdcore._export.terminal import plan_summary, sentences, summary

__all__ = ["csv_text", "plan_summary", "record", "sentences", "summary", "workbook"]
