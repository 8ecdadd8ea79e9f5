"""Monte Carlo simulation of a farm under a schedule or a policy."""
