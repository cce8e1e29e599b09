"""How large a file may be. Each limit is well above real use, and docs/files.md lists them all."""

MB = 2**20

MAX_STREAMED_BYTES = 20_000 * MB  # text and Parquet, which are never held whole
MAX_LOADED_BYTES = 200 * MB  # workbooks, Stata and SPSS
MAX_UNPACKED_BYTES = 1_000 * MB
MAX_LOADED_CELLS = 10_000_000
MAX_COLUMNS = 2_000
MAX_ROWS = 1_000_000_000
MAX_DISTINCT_ROWS = 300_000  # rows of counts, or different combinations of a person's values
MAX_ROWS_WITH_IDS = 2_000_000  # different values in one column of a client list
MAX_HELD_CELLS = 100_000_000  # of a client list's columns in use, at 4 bytes each
MAX_ROWS_CHECKED = 1_000_000  # for a repeating ID
MAX_WEB_BYTES = 50 * MB
MAX_LINE = 4 * MB
MAX_OUTCOME_VALUES = 20
MAX_ARM_VALUES = 50
MAX_PROBLEMS = 20

READER_MEMORY = 1_500 * MB
READER_SECONDS = 60

# Text up to this size is read whole. Of anything longer, the first rows are kept for detection.
SMALL_TEXT = 2 * MB
HEAD_ROWS = 5_000
