"""The corridor file."""
