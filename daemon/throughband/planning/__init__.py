"""From a corridor to a timing. No I/O and no clock."""
