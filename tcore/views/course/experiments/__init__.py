"""Small experiments, each of which shows one idea of the Learn page."""
