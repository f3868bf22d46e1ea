"""Tables and their formats, users' files, atomic writes. Knows nothing of methods."""
