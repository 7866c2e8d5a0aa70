#let data = json(bytes(sys.inputs.content))
#let ink = rgb("#16263a")
#let quiet = rgb("#566374")
#let accent = rgb("#1b5fa8")
#let pale = rgb("#eaf0f6")
#let loss = rgb("#b3400c")

// Each is dark enough for white text.
#let colours = (good: rgb("#1a7a43"), middling: rgb("#a86400"), weak: rgb("#bd2a24"))
#let tints = (good: rgb("#d9f0e0"), middling: rgb("#ffeab8"), weak: rgb("#fbdedb"))

#let class-scale() = {
  grid(
    columns: (1fr,) * data.classes, column-gutter: 0.2em, align: center + horizon,
    ..data.zones.enumerate(start: 1).map(((number, zone)) => {
      let own = number == data.number
      block(
        width: 100%, height: if own { 2.7em } else { 1.9em }, radius: 0.25em,
        fill: if own { colours.at(zone) } else { tints.at(zone) },
        text(fill: if own { white } else { ink }, weight: if own { 700 } else { 400 }, str(number)),
      )
    }),
  )
  block(above: 0.4em, text(0.8em, quiet)[#data.labels.best #h(1fr) #data.labels.worst])
}

// Earned points are solid and lost ones hollow, so the bars read without colour.
#let bar(item) = block(breakable: false, below: 1.1em, {
  set block(spacing: 0.45em)
  if item.points == "" {
    block(item.name)
    block(text(0.85em, quiet, item.value))
  } else {
    grid(columns: (1fr, auto), column-gutter: 1em, item.name, strong(item.value))
    stack(
      dir: ltr,
      ..if item.earned > 0 { (rect(width: item.earned * 100%, height: 0.6em, fill: accent, stroke: 1pt + accent),) },
      ..if item.lost > 0 { (rect(width: item.lost * 100%, height: 0.6em, stroke: 1pt + loss),) },
    )
    block(text(0.8em, quiet, item.points))
  }
})

// One, two or three marks, so that it reads without colour too.
#let side(item) = block(breakable: false, below: 0.8em, {
  let (colour, marks) = (colours.at(item.zone), (weak: 1, middling: 2, good: 3).at(item.zone))
  let mark(place) = rect(width: 1.3em, height: 0.7em, radius: 0.2em, fill: if place < marks { colour } else { pale })
  grid(
    columns: (1fr, auto, 5.2em), column-gutter: 0.6em, align: (left + horizon, horizon, right + horizon),
    item.name, stack(dir: ltr, spacing: 0.15em, ..range(3).map(mark)), text(colour, strong(item.word)),
  )
})

#let warnings() = for warning in data.warnings {
  block(stroke: (left: 2pt + loss), inset: (left: 0.6em, y: 0.15em), text(0.85em, warning))
}

#let whose() = {
  text(accent, weight: 700, data.brand)
  if data.name != "" { block(above: 0.8em, text(1.1em, weight: 700, data.name)) }
  block(above: 0.7em, text(0.85em, quiet, data.summary))
}

#let verdict() = {
  grid(
    columns: (1fr, auto), column-gutter: 1em, row-gutter: 0.8em, align: (left + bottom, right + bottom),
    text(2.5em, colours.at(data.zones.at(data.number - 1)), weight: 700, data.verdict),
    text(1.7em, weight: 700, data.pd),
    text(0.85em, data.meaning), text(0.85em, data.labels.pd),
  )
  class-scale()
}

#let sections(items) = for section in items {
  heading(section.title)
  section.paragraphs.map(par).join()
}

#let a4(body) = {
  set document(title: data.brand + ": " + data.verdict, date: none)
  set page(
    paper: "a4", margin: (x: 18mm, y: 17mm),
    footer: context text(8pt, quiet)[#data.brand #h(1fr) #counter(page).display("1 / 1", both: true)],
  )
  set text(font: "Inter", size: 9pt, fill: ink, lang: data.language)
  set par(leading: 0.55em, spacing: 0.85em)
  show heading: set text(11pt, accent)
  show heading: set block(above: 1.4em, below: 0.7em)
  body
}

#let footer() = block(text(0.75em, quiet, data.footer.join(" ")))
