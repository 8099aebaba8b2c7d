"""What no reform changes, worked out once for a sample: its columns, its ranks, and other income."""
