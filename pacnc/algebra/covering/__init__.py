"""Covering radius and coset leaders of any linear code."""
