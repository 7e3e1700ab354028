"""This package parses what people type: numbers with units, and text in any encoding."""
