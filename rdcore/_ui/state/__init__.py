"""A visitor's work as plain values, and the steps that change it. Nothing here draws."""
