"""Bytes to text, tables, graphs and documents, and back. Nothing here knows a model."""
