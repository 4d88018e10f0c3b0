"""Müller and Koopmann 2016: the chance of still being free, by age of infection."""
