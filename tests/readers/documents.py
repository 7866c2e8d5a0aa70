"""Writers of longer documents: Word files, and reports with the forms among prose, notes and pictures."""

import html
import io
import json
import zipfile

import typst

PROSE = (
    "Товариство визнає фінансові активи за справедливою вартістю. Обладнання придбано 2013 року за 1300 тис. "
    "грн, що відображено в рядку 1010 балансу станом на 31.12.2018 р. Підприємство працює з 2000 року. "
)
# A grey pixel, stretched over the page, stands for a scan.
PICTURE = 'image(bytes((128,)), format: (encoding: "luma8", width: 1, height: 1), width: 100%, height: 100%)'
SCAN = f"#page(background: {PICTURE})[]"
_WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def table(rows, columns="1fr, 40pt, 85pt, 85pt", options="stroke: 0.5pt"):
    """As typst source."""
    cells = ", ".join(json.dumps(cell, ensure_ascii=False) for row in rows for cell in row)
    align = "(x, _) => if x > 1 { right } else { left }"
    return f"#table(columns: ({columns}), align: {align}, {options}, {cells})"


def typeset(*sources):
    return typst.compile("\n\n".join(("#set text(size: 8pt)", *sources)).encode(), ignore_system_fonts=True)


def prose_pages(count):
    return f"#for _ in range({count}) {{ page[{PROSE * 18}] }}"


def halves(rows):
    """The balance and the income statement."""
    cut = next(index for index, row in enumerate(rows) if row[0].startswith("2. Звіт"))
    return rows[:cut], rows[cut:]


def word_table(rows, spans=(1, 1, 1, 1)):
    def cell(text, span):
        paragraphs = "".join(map(word_paragraph, text.split("\n")))
        return f'<w:tc><w:tcPr><w:gridSpan w:val="{span}"/></w:tcPr>{paragraphs}</w:tc>'

    return "<w:tbl>{}</w:tbl>".format(
        "".join(f"<w:tr>{''.join(map(cell, row, spans))}</w:tr>" for row in rows)
    )


def word_paragraph(text):
    """Word breaks its text into runs anywhere."""
    runs = (f'<w:r><w:t xml:space="preserve">{html.escape(own)}</w:t></w:r>' for own in (text[:2], text[2:]))
    return f"<w:p>{''.join(runs)}</w:p>"


def as_docx(*blocks, inserted=()):
    """The `inserted` files are stored in the opposite order to that in which they are shown."""
    numbers = range(len(inserted))
    shown = "".join(f'<w:p><w:r><w:drawing><blip r:embed="id{n}"/></w:drawing></w:r></w:p>' for n in numbers)
    links = "".join(f'<Relationship Id="id{n}" Target="media/{9 - n}"/>' for n in numbers)
    text = "".join(blocks) + shown
    body = f'<w:document xmlns:w="{_WORD}" xmlns:r="{_LINKS}"><w:body>{text}</w:body></w:document>'
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("word/document.xml", body)
        archive.writestr("word/_rels/document.xml.rels", f"<Relationships>{links}</Relationships>")
        for number in reversed(numbers):
            archive.writestr(f"word/media/{9 - number}", inserted[number])
    return output.getvalue()
