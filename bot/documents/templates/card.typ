#import "common.typ": *
#set page(width: 400pt, height: auto, margin: 20pt, fill: white)
#set text(font: "Inter", size: 13pt, fill: ink, lang: data.language)
#set par(leading: 0.5em)

#let flag(words) = box(
  fill: tints.weak, stroke: 1pt + colours.weak, radius: 0.4em, inset: (x: 0.6em, y: 0.5em),
  text(0.95em, colours.weak, weight: 700, "! " + words),
)

#whose()
#v(0.5em)
#verdict()
#if data.flags != () { block(above: 1.2em, data.flags.map(flag).join(h(0.4em, weak: true) + sym.zws)) }
#if data.small_loan != none { block(above: 0.9em, text(0.85em, data.small_loan)) }
#if data.sides != () { block(above: 1.5em, below: 1em, strong(data.labels.sides)) }
#data.sides.map(side).join()
#v(0.6em)
#footer()
