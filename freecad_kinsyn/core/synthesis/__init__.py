"""From poses, functions and motions to mechanisms."""
