"""The workbench: commands, task panels and view providers."""
