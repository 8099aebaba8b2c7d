"""Runs and their analyses, found in the store or made and stored."""
