"""Running the rules of links and of groups. `judges.py` starts it."""
