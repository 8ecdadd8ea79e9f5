"""``windmaint fit``: from a work-order log to Weibull lifetimes."""
