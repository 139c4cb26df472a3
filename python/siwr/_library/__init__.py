"""The sketches that siwr knows, and how one is chosen and fitted to a domain."""
