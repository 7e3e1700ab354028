"""ritu's file formats, diagrams and Datasette site. They reach the core through its hooks."""
