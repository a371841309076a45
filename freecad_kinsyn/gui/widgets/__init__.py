"""Rows, tables and plots for panels. They know no family."""
