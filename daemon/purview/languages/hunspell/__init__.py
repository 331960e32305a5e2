"""Any language that has a Hunspell dictionary: adding it, looking its words up, and ranking their corrections."""
