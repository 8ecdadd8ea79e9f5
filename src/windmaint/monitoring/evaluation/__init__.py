"""Score a detector against logged failures, and against injected faults."""
