"""Choosing one option for each of many variables, goal by goal. Nothing here knows of radio."""
