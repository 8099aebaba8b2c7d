"""The ledger and the institutions that settle on it."""
