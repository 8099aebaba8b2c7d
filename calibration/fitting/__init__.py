"""Makes the shipped tables and fitted parameters from a folder of published data."""
