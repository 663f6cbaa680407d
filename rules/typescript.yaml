# The typescript pack.
