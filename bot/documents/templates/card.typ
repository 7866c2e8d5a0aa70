#import "common.typ": *
#set page(width: 400pt, height: auto, margin: 20pt, fill: white)
#set text(font: "Inter", size: 13pt, fill: ink, lang: data.language)
#set par(leading: 0.5em)

#verdict()
#block(above: 1.4em, strong(data.labels.sides))
#data.sides.map(side).join()
#warnings()
#footer()
