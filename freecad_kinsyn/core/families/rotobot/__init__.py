"""The Rotobot, whose six sliders share one circular track."""
