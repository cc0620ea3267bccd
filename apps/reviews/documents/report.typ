#let data = json(bytes(sys.inputs.document))
#let muted = rgb("#55606e")
#let marking = align(center, text(8pt, weight: "bold", data.marking))

#set document(title: data.title)
#set text(10pt, lang: "en", number-type: "lining")
#set page(
  "us-letter",
  margin: (x: 0.8in, y: 0.9in),
  header: marking,
  footer: context grid(
    columns: (4em, 1fr, 4em),
    [], marking, align(right, text(8pt, counter(page).display("1 of 1", both: true))),
  ),
)
#set par(spacing: 0.9em)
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
      image(bytes(part.svg), format: "svg", width: 100%, alt: part.alt)
    } else if part.cells.len() > 0 {
      set text(9pt)
      let short = part.cells.len() <= 10 * part.shares.len() and part.cells.all(cell => cell.text.len() < 400)
      block(breakable: not short, sticky: part.note != "" and short, table(
        columns: part.shares.map(share => share * 1fr),
        align: part.numeric.map(numeric => if numeric { right } else { left }),
        stroke: (x: none, y: 0.4pt + luma(200)),
        inset: (x: 5pt, y: 4pt),
        ..if part.headers.len() > 0 { (table.header(..part.headers.map(strong)),) },
        ..part.cells.map(cell => table.cell(breakable: cell.text.len() > 400, text(fill: rgb(cell.colour), cell.text))),
      ))
    }
    if part.note != "" { par(text(9pt, fill: muted, part.note)) }
  }
}
