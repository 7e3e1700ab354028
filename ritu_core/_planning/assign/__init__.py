"""`assign`: from a list to the solver's problem, and from its plan to a list that was checked."""
