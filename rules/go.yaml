# The go pack.
