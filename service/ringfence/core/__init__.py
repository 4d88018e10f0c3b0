"""The mathematics: numbers and arrays in, dataclasses out."""
