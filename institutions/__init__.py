"""The law, and the institutions that hold money."""
