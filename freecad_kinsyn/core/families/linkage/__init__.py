"""Any planar linkage of pins, slots and sliding blocks."""
