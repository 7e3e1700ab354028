"""This package maps the findings on links back to the user's rows, and sums them up."""
