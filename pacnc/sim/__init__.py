"""Runs, faults, sweeps and plots."""
