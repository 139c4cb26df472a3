"""Learns a sketch for each of many domains, and tries it on large tasks."""
