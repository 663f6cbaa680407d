# The rust pack.
