"""Klinkenberg, Fraser and Heesterbeek 2006: the next-generation matrix of traceable ancestry."""
