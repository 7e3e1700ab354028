"""The recommendations and national plans that ship with ritu, one plugin each."""
