"""Where on a mechanism each of its numbers is measured."""
