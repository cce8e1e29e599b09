"""How much a program changed a risk, how sure that is, and how many cases it would prevent."""

from rdcore._analysis import Estimate, Results, analyze, risk_difference
from rdcore._api import (
    export,
    load_study,
    publish,
    read_data,
    save_study,
    share_link,
    to_dict,
    update_study,
    withdraw,
    write_brief,
)
from rdcore._errors import InputError
from rdcore._study import Study
from rdcore._version import __version__

__all__ = [
    "Estimate",
    "InputError",
    "Results",
    "Study",
    "__version__",
    "analyze",
    "export",
    "load_study",
    "publish",
    "read_data",
    "risk_difference",
    "save_study",
    "share_link",
    "to_dict",
    "update_study",
    "withdraw",
    "write_brief",
]
