"""What stocks and bonds have returned, and the Trust Fund's own past."""
