"""Signals, phases, split plans, schedules and units: plain values and their rules."""
