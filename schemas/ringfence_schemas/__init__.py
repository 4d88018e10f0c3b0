"""The requests and results of the ringfence API, a module for each model or topic."""
