"""The parts of `fuzz.py`: one module for each reader, and what they share."""
