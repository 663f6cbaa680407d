# The security pack.
