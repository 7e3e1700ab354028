"""From the findings on links back to the rows, and the summary."""
