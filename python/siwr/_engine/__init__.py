"""The way into the Rust core: lowering, jobs and limits. No other package imports `_core`."""
