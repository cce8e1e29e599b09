"""The Report's wording: one catalogue for each language, with its plurals and number formats."""

from rdcore._text.catalogue import STRONG, Catalogue, capitalized, catalogue

__all__ = ["STRONG", "Catalogue", "capitalized", "catalogue"]
