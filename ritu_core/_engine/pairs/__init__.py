"""Running the rules for pairs: from carriers to paths, margins and findings."""
