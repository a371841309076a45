"""The drawings of `make-diagrams`. Each function draws the views of one diagram."""
