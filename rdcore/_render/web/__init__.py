"""The web page, its compact view and its preview picture. None needs a script, or any other host."""
