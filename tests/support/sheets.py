import io

import xlsxwriter


def workbook(*sheets):
    """An XLSX of these rows as they are, with plain numbers stored as numbers."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for index, row in enumerate(rows):
                sheet.write_row(
                    index, 0, [int(cell) if cell.isdigit() and cell[0] != "0" else cell for cell in row]
                )
    return output.getvalue()
