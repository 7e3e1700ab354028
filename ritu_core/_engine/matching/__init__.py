"""This package gives each link its fit: a status and a channel. It starts in `matcher.py`."""
