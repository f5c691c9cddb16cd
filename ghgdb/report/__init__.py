"""The HTML report, and the data that it shares with the figures."""
