"""`draft` infers a plan file from the links of a list that match no channel."""
