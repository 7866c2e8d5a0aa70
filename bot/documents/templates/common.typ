#let data = json(bytes(sys.inputs.content))
#let ink = rgb("#16263a")
#let quiet = rgb("#566374")
#let accent = rgb("#1b5fa8")
#let pale = rgb("#eaf0f6")
#let loss = rgb("#b3400c")

#let class-scale() = {
  grid(
    columns: (1fr,) * data.classes, column-gutter: 0.2em, align: center + horizon,
    ..range(1, data.classes + 1).map(number => {
      let own = number == data.number
      block(
        width: 100%, height: if own { 2.7em } else { 1.9em }, fill: if own { ink } else { pale },
        text(fill: if own { white } else { quiet }, weight: if own { 700 } else { 400 }, str(number)),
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

#let side(item) = block(breakable: false, below: 0.9em, {
  set block(spacing: 0.45em)
  if item.strength == none {
    block(item.name)
    block(text(0.85em, quiet, item.word))
  } else {
    grid(columns: (1fr, auto), column-gutter: 1em, item.name, strong(item.word))
    let length = calc.max(item.strength, 0.03) * 100%
    block(width: 100%, fill: pale, rect(width: length, height: 0.6em, fill: if item.strength < 0.4 { loss } else { accent }))
  }
})

#let warnings() = for warning in data.warnings {
  block(stroke: (left: 2pt + loss), inset: (left: 0.6em, y: 0.15em), text(0.85em, warning))
}

#let verdict() = {
  text(accent, weight: 700, data.brand)
  if data.name != "" { block(above: 0.8em, text(1.1em, weight: 700, data.name)) }
  block(above: 0.7em, text(0.85em, quiet, data.summary))
  for alert in data.alerts { block(width: 100%, inset: 0.6em, stroke: 1.5pt + loss, strong(alert)) }
  v(0.5em)
  grid(
    columns: (1fr, auto), column-gutter: 1em, row-gutter: 0.8em, align: (left + bottom, right + bottom),
    text(2.5em, weight: 700, data.verdict), text(1.7em, weight: 700, data.pd),
    text(0.85em, data.meaning), text(0.85em, data.labels.pd),
  )
  class-scale()
  for note in data.notes { block(above: 0.8em, text(0.9em, note)) }
}

#let footer() = block(text(0.75em, quiet, data.footer.join(" ")))
