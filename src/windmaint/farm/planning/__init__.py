"""``windmaint plan``: from lifetimes and costs to a schedule, and perhaps a policy."""
