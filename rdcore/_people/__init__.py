"""A client list as typed columns, and the sums that a Study keeps of it. No row leaves this room."""
