"""This package parses the cells of one column into typed values."""
