"""Parametric document objects.

Documents store the module and class name of each proxy here, and the names of its properties.
None of those may change.
"""
