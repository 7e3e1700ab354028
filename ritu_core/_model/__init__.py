"""What a plugin states: documents, bands, arrangements and rules."""
