#let data = json(bytes(sys.inputs.document))
#let muted = rgb("#55606e")
#let marking = align(center, text(8pt, weight: "bold", data.marking))

#set document(title: data.title)
#set text(10.5pt, lang: "en", number-type: "lining")
#set page(
  "us-letter",
  margin: (x: 0.8in, y: 1in),
  header: marking,
  footer: context grid(columns: (1fr, auto), gutter: 1em, marking, text(8pt, counter(page).display("1 of 1", both: true))),
)
#show heading.where(level: 1): set text(15pt, fill: rgb("#00507d"))
#show heading.where(level: 2): set text(11.5pt)

#text(22pt, weight: "bold", data.title)

#text(fill: muted, data.lines.join(linebreak()))

#for part in data.blocks {
  if part.section != "" { heading(level: 1, part.section) }
  if part.title != "" { heading(level: 2, part.title) }
  if part.kind == "statement" {
    if part.status != none { block(sticky: true, text(weight: "bold", fill: rgb(part.status.colour), part.status.text)) }
    block(sticky: part.before_chart, {
      for paragraph in part.paragraphs { par(paragraph) }
      for warning in part.warnings { par[*Warning:* #warning] }
    })
  } else {
    if part.kind == "chart" {
      image(bytes(part.svg), format: "svg", width: 100%, alt: part.title)
    } else if part.cells.len() > 0 {
      set text(9pt)
      table(
        columns: part.shares.map(share => share * 1fr),
        align: part.numeric.map(numeric => if numeric { right } else { left }),
        stroke: (x: none, y: 0.4pt + luma(200)),
        inset: 4pt,
        ..if part.headers.len() > 0 { (table.header(..part.headers.map(strong)),) },
        ..part.cells.map(cell => table.cell(breakable: cell.text.len() > 400, text(fill: rgb(cell.colour), cell.text))),
      )
    }
    if part.note != "" { par(text(9pt, fill: muted, part.note)) }
  }
}
