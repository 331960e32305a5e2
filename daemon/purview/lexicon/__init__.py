"""Tables, the letter graph, two-level rules, morphology and sounds."""
