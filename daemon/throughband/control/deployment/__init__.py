"""What should run, the five steps that put it on the street, and recovery."""
