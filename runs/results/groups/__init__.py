"""The groups into which people fall, and statistics of each."""
