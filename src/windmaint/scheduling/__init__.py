"""The replacement schedule of Singh et al. (2023): its inputs, its search and its claims."""
