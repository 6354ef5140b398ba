"""Controllers' event logs, and the table that says what their detectors are."""
