"""A spatial greenhouse-gas inventory."""
