"""One parser for each topology format. Each turns text into a `Builder`."""
