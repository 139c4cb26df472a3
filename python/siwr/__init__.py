"""A classical planner that follows policy sketches."""
