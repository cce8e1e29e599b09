"""How large a file may be. Each limit is well above real use, and docs/files.md lists them all."""

MB = 2**20

MAX_STREAMED_BYTES = 20_000 * MB  # text and Parquet, which are never held whole
MAX_LOADED_BYTES = 200 * MB  # Stata, SPSS and SAS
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

# Together, these keep a server that reads one workbook under 1 GB.
MAX_WORKBOOK_BYTES = 100 * MB
MAX_WORKBOOK_TEXT = 100 * MB
MAX_WORKBOOK_VALUES = 3_000_000  # different ones, counted afresh in each column of each block of rows
MAX_WHOLE_CELLS = 3_000_000  # beyond these, long sheets keep only their first rows as text
MAX_BINARY_BYTES = 40 * MB  # .xls, .xlsb and .ods sheets can only be loaded whole
MAX_ODS_CELLS = 2_500_000
READER_MEMORY = 500 * MB
SHEET_PIECE = 24 * MB  # of an .xlsx sheet's XML, loaded at once

READER_MEMORY_FOR_STATISTICS = 1_500 * MB
READER_SECONDS = 120
READER_WAIT_SECONDS = 180
SMALL_WORKBOOK = 2 * MB  # and any other file for the separate reader

# Text up to this size is read whole. Of anything longer, the first rows are kept for detection.
SMALL_TEXT = 2 * MB
HEAD_ROWS = 5_000
