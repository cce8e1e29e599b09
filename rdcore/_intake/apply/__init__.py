"""Converting: a table and complete choices → a Study. Nothing here guesses."""
