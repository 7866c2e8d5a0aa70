"""A sole proprietor's single-tax declaration: filed as XML, printed, or only told in a picture."""
