"""Plan files, and what a plan does. This shares no code with the search."""
