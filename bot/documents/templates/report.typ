#import "common.typ": *
#show: a4

#[
  #set text(10.5pt)
  #whose()
  #for alert in data.alerts { block(width: 100%, inset: 0.6em, stroke: 1.5pt + loss, strong(alert)) }
  #v(0.5em)
  #verdict()
  #for note in data.notes { block(above: 0.8em, text(0.9em, note)) }
  #sections(data.opening)
  #if data.sides != () { heading(data.labels.sides) }
  #data.sides.map(side).join()
  #warnings()
  #footer()
]

#if data.loan != () {
  pagebreak()
  sections(data.loan)
}

#if data.bars != () [
  #if data.loan == () { pagebreak() } else { v(2em) }
  #block(sticky: true, text(13pt, strong(data.labels.for_specialists)))
  #heading(data.labels.bars)
  #grid(columns: (1fr, 1fr), column-gutter: 2em, row-gutter: 1em, ..data.bars.map(bar))

  #if data.inputs != () {
    heading(data.labels.inputs)
    table(
      columns: (auto, 1fr, auto), align: (left, left, right), inset: (x: 2pt, y: 3.5pt),
      stroke: (x: none, y: 0.5pt + pale), ..data.inputs.flatten(),
    )
  }

  #heading(data.labels.workings)
  #grid(
    columns: (1fr, 1fr), column-gutter: 2em, row-gutter: 1.2em,
    ..data.workings.map(item => block(
      breakable: false, text(8pt, (strong(item.title), ..item.paragraphs).join(linebreak())),
    )),
  )
  #block(above: 1.2em, strong(data.total))
]

#sections(data.sections)
