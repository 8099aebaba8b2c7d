"""One HTML file that opens offline: a report on runs, or a study's figures."""
