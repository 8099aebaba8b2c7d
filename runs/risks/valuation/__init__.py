"""What Social Security's promises are worth, to an actuary and to the market."""
