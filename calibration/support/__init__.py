"""What every layer uses: errors, the calendar, compiling, threads and output files."""
