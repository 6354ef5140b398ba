"""What people ask for. The command line and the console both come through here."""
