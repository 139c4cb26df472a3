"""The two kinds of problem: tasks, and the protocol of simulators."""
