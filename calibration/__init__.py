"""The world as given: published figures, assumptions, fitted parameters and readers."""
