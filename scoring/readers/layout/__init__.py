"""Reading a printed table, whatever file it came in: its title, columns, unit and figures."""
