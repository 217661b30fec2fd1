"""Speed and memory, measured beside a peer in the same run. `start.py bench` runs them."""
