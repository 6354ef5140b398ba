"""What people ask of event logs: to collect them, judge a deployment, rank corridors, and decide proposals."""
