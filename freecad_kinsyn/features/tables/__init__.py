"""The property tables of the larger mechanisms, and the designs that their values define."""
