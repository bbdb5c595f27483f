"""Writes a report as a Word document, from the same pages as the sheets."""
