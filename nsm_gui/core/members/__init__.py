"""What is designed: its inputs, whether it can be built, and its sketch."""
