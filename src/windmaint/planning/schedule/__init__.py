"""The cheapest fixed schedule: shortest paths, Lagrangian relaxation, and branch and bound."""
