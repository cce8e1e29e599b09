"""Studies that come with rdcore."""

from rdcore._examples.studies import EXAMPLES

__all__ = ["EXAMPLES"]
