"""The public functions, which join the rooms."""

from rdcore._api.reading import is_saved_study, load_study, read_data, study_from_bytes
from rdcore._api.writing import (
    brief_bytes,
    printed_report,
    save_study,
    share_link,
    shared_file,
    to_dict,
    write_brief,
)

__all__ = [
    "brief_bytes",
    "is_saved_study",
    "load_study",
    "printed_report",
    "read_data",
    "save_study",
    "share_link",
    "shared_file",
    "study_from_bytes",
    "to_dict",
    "write_brief",
]
