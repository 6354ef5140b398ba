"""What a process runs on: settings, clock, lease, storage and logs."""
