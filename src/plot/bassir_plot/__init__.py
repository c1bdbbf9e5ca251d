"""Figures from bassir result files."""
