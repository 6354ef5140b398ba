"""The daemon's loop: watching, alarms, metrics and systemd."""
