"""What the daemon does with event logs: it collects them, raises their alarms, and files proposals."""
