"""A Grid's table: its named columns, and its rows without the titles, footnotes and totals."""
