"""The general model: its description, its solver and its simulated world."""
