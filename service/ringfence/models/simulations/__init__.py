"""Each simulation as a task: plan its chunks, run one, merge them."""
