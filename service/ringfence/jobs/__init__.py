"""Jobs: their work, their store, and the runner that takes one to the other."""
