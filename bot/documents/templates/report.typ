#import "common.typ": *
#set document(title: data.brand + ": " + data.verdict, date: none)
#set page(
  paper: "a4", margin: (x: 18mm, y: 17mm),
  footer: context text(8pt, quiet)[#data.brand #h(1fr) #counter(page).display("1 / 1", both: true)],
)
#set text(font: "Inter", size: 9pt, fill: ink, lang: data.language)
#set par(leading: 0.55em, spacing: 0.85em)
#show heading: set text(11pt, accent)
#show heading: set block(above: 1.4em, below: 0.7em)

#let sections(items) = for section in items {
  heading(section.title)
  section.paragraphs.map(par).join()
}

#[
  #set text(10.5pt)
  #verdict()
  #sections(data.opening)
  #heading(data.labels.sides)
  #grid(columns: (1fr, 1fr), column-gutter: 2em, row-gutter: 1em, ..data.sides.map(side))
  #warnings()
  #footer()
]

#if data.loan != () {
  pagebreak()
  sections(data.loan)
}

#if data.bars != () [
  #pagebreak()
  #text(13pt, strong(data.labels.for_specialists))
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
