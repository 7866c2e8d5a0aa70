#import "common.typ": accent, data, ink, quiet
#set page(width: 440pt, height: auto, margin: 20pt, fill: white)
#set text(font: "Inter", size: 13pt, fill: ink)

#let scores = data.points.map(point => point.z)
#let (low, high) = (calc.min(..scores) - 0.2, calc.max(..scores) + 0.2)
#let slot = 400pt / scores.len()
#let spot(index) = (slot * (index + 0.5), 180pt - 140pt * (scores.at(index) - low) / (high - low))

#strong(data.title)
#block(width: 400pt, height: 215pt, {
  set text(if scores.len() > 5 { 11pt } else { 13pt })
  for index in range(1, scores.len()) {
    place(line(start: spot(index - 1), end: spot(index), stroke: 2pt + accent))
  }
  place(dy: 192pt, line(length: 100%, stroke: 0.5pt + quiet))
  for (index, point) in data.points.enumerate() {
    let (x, y) = spot(index)
    let centred(dy, body) = place(dx: x - slot / 2, dy: dy, box(width: slot, align(center, body)))
    place(dx: x - 5pt, dy: y - 5pt, circle(radius: 5pt, fill: accent))
    centred(y - 40pt, box(fill: white, outset: 2pt)[#strong(point.verdict) \ #text(0.85em, quiet, point.z_text)])
    centred(200pt, point.label)
  }
})
#text(10pt, quiet, data.note)
