"""The course inside Jupyter: the server's settings, and an extension for slides."""
