"""This package turns links into a network of sites and hops, with their geometry."""
