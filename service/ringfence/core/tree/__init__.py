"""One simulator of transmission trees, case by case. It shares no equations with the solvers."""
