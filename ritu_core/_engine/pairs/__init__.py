"""This package runs the rules for pairs. It turns carriers into paths, margins and findings."""
