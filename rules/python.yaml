# The python pack.
