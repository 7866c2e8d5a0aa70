#import "common.typ": *
#show: a4
#show heading: set block(above: 1.2em, below: 0.6em)

#let rows(items, columns, align, head: ()) = table(
  columns: columns, align: align, inset: (x: 3pt, y: 0.38em), stroke: (x: none, y: 0.5pt + rgb("#c9d3de")),
  ..head.map(name => text(0.9em, quiet, name)), ..items.flatten(),
)
#let notes(items) = if items != () { block(above: 0.7em, text(0.9em, quiet, items.join(" "))) }
#let figures(part) = if part != none {
  heading(part.title)
  if part.rows != () {
    let rest = part.rows.first().len() - 1
    rows(part.rows, (1fr,) + (auto,) * rest, (left,) + (right,) * rest, head: part.head)
  }
  notes(part.notes)
}

#let first-page() = [
  #text(16pt, weight: 700, data.title)
  #if data.name != "" { block(above: 0.9em, text(12pt, weight: 700, data.name)) }
  #block(above: 0.8em, text(quiet, data.about.join(" · ")))
  #for alert in data.alerts { block(width: 100%, inset: 0.6em, stroke: 1pt + loss, strong(alert)) }
  #v(0.5em)
  #verdict()
  #notes(data.under_class)

  #heading(data.facts.title)
  #list(..data.facts.paragraphs)
  #figures(data.figures)
  #figures(data.loan)
]

// A firm with many warnings gets smaller type, and not a third page.
#layout(room => {
  let sized(size) = { set text(size); first-page() }
  let fits(size) = measure(sized(size), width: room.width).height <= room.height
  sized((9.5pt, 9pt, 8.5pt, 8pt, 7.5pt, 7pt).find(size => size == 7pt or fits(size)))
})

#if data.working != none {
  pagebreak()
  heading(data.working.title)
  let ratio(row) = (
    [#row.name \ #text(0.85em, quiet, row.formula)],
    if row.band == "" { table.cell(colspan: 2, row.value) } else { (row.value, row.band) },
    row.points,
  )
  rows(data.working.rows.map(ratio), (2.6fr, 1fr, 1fr, auto), (left, left, left, right), head: data.working.head)
  data.working.paragraphs.map(par).join()
  figures(data.inputs)
}
#sections(data.sections)
