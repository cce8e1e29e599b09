"""The public functions, which join the rooms."""

from rdcore._api.comparing import compare
from rdcore._api.publishing import publish, withdraw
from rdcore._api.read_data import read_data, update_study
from rdcore._api.sources import is_saved_study, load_study
from rdcore._api.writing import export, save_study, share_link, to_dict, write_brief

__all__ = [
    "compare",
    "export",
    "is_saved_study",
    "load_study",
    "publish",
    "read_data",
    "save_study",
    "share_link",
    "to_dict",
    "update_study",
    "withdraw",
    "write_brief",
]
