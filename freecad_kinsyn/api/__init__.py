"""The public functions, which the package itself offers. All but those of `macro` need numpy alone."""
