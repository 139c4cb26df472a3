"""The two kinds of problem: tasks with their states, and the protocol of simulators."""
