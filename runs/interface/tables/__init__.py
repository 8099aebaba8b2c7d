"""Each table of a comparison, laid out once for the commands, the report and the explorer."""
