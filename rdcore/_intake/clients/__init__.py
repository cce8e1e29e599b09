"""A client list, kept as columns: filter, merge each person's rows, apply the window, and look closer."""
