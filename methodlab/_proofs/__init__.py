"""Proofs that can be checked without this library."""
