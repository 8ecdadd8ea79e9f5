"""Opportunistic age-replacement policies: the search for one, and a lower bound for all."""
