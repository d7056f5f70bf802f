"""Design checks: their inputs as data, their rules, and results that show their working."""
