"""Each model from request to core to result, and the registry of them all."""
