"""Many runs in search of something: `sweep`, `solve` and `design`."""
