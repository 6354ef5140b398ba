"""One cell of a table, as a person sees it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cell:
    text: str = ""
    value: float | None = None
    """Of a workbook's number, as it is shown. Any other cell is read from its text."""
    unit: str = ""
    """What the number's format shows beside it."""
    name: str = ""
    """In a workbook, such as `C4`."""
    fault: str = ""
    """Why it cannot be read. That matters only if it is needed."""
    rounded: bool = False
    """It holds more digits than it shows."""
    hidden: bool = False
    """By its column."""
    merged_down: bool = False
    """It is one cell with others above or below it, and each has the value."""
    merged_across: bool = False
    """It is part of a cell that starts further left, and has no value of its own."""


@dataclass(frozen=True)
class Row:
    number: int
    cells: list[Cell]
    hidden: bool = False
    conditional: bool = False
    """A workbook's rule may strike it out, or show other numbers in it."""

    def at(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else BLANK

    @property
    def filled(self) -> dict[int, Cell]:
        return {index: cell for index, cell in enumerate(self.cells) if cell.text and not cell.hidden}


BLANK = Cell()
