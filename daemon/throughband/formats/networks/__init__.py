"""Networks from files: corridors joined at their shared controllers."""
