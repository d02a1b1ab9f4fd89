"""Network + ideal → code."""
