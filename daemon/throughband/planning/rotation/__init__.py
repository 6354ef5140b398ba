"""The `rotation` method: the published graphical one, step by step."""
