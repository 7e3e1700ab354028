"""`suggest` finds channels for one new hop that add no error and no interference to a list."""
