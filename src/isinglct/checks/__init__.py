"""The comparisons that make up checks.csv."""
