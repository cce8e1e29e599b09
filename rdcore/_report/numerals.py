"""Numbers as one language writes them."""

from collections.abc import Sequence
from decimal import Decimal

from rdcore._report import rounding
from rdcore._report.catalogue import Catalogue
from rdcore._report.rounding import Rounded


def chance_form(chance: float) -> str:
    """Which wording a chance takes. None is ever printed as certain."""
    if chance > 0.99:
        return "top"
    return "bottom" if chance < 0.01 else "about"


class Numerals:
    def __init__(self, text: Catalogue) -> None:
        self.text, self.phrase = text, text.phrase

    def size(self, rounded: Rounded) -> str:
        """The number without its sign, or "less than 1"."""
        if rounded.sign and not rounded.number:
            return self.phrase("less_than_one")
        return self.text.number(abs(rounded.number))

    def about(self, rounded: Rounded) -> str:
        return self.phrase("about", n=self.size(rounded)) if rounded.number else self.size(rounded)

    def whole_number(self, value: float) -> str:
        if value == int(value):
            return self.text.number(abs(int(value)))
        return self.size(Rounded.of(rounding.whole(float(value)), value))

    def exactly(self, value: float) -> str:
        """An input, with all its digits."""
        return self.text.number(value if isinstance(value, int) else rounding.decimal(value))

    def significant(self, value: float, figures: int = 2) -> str:
        return self.text.number(rounding.significant(value, figures))

    def to_places(self, value: float, places: int, landmarks: Sequence[float] = (0,)) -> str:
        """The value to so many decimals, or more where it would otherwise look like a landmark."""
        return self.text.number(rounding.distinctly([value], places, landmarks)[0])

    def percent(self, share: float | Decimal) -> str:
        """An input, as a percent with all its digits."""
        return self.phrase("percent", n=self.text.number(rounding.decimal(float(share) * 100)))

    def whole_percent(self, share: float, places: int = 0) -> str:
        """A percent, with further decimals only where it would otherwise look like none or all."""
        return self.phrase("percent", n=self.to_places(share * 100, places, (0, 100)))

    def chance(self, chance: float) -> str:
        return self.phrase(f"chance.{chance_form(chance)}", n=str(rounding.whole(chance * 100)))

    def from_to(self, low: str, high: str) -> str:
        return self.phrase("to", low=low, high=high)
