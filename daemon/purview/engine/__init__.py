"""The engine, which takes a word through the window, candidates, judge, rescorer and the policy for changes."""
