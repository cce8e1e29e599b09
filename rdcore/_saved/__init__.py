"""Study or Release ↔ link or file. What comes in is checked like an upload, since anyone can make either."""

from rdcore._saved.file import MAX_FILE_BYTES, from_file, is_study_file, to_file, to_shared_file
from rdcore._saved.link import base_of, from_link, from_token, is_link, is_local, to_link

__all__ = [
    "MAX_FILE_BYTES",
    "base_of",
    "from_file",
    "from_link",
    "from_token",
    "is_link",
    "is_local",
    "is_study_file",
    "to_file",
    "to_link",
    "to_shared_file",
]
