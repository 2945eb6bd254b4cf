"""What all of the package shares: its errors, its checks, and the draft of a graph."""
