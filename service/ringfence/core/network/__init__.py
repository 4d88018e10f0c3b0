"""Kojaku et al. 2021: backward tracing on a contact network, in theory and on real graphs."""
