// The layout of every PDF report. Its content arrives as JSON and is never read as markup.
#let report = json(bytes(sys.inputs.report))
#let accent = rgb("#0b4f7c")
#let muted = rgb("#555e68")
#let alarm = rgb("#c8321e")
#let dense = report.dense
#let hairline = 0.4pt + rgb("#c9ced4")

#set document(title: report.title, author: if report.author == "" { () } else { report.author })
#set text(font: "Libertinus Serif", size: if dense { 9.8pt } else { 10.5pt }, lang: "en", hyphenate: false, ligatures: false)
#set par(leading: 0.58em, spacing: 0.9em)
#set page(
  width: report.paper.at(0) * 1mm,
  height: report.paper.at(1) * 1mm,
  margin: (x: 20mm, top: 20mm, bottom: 22mm),
  // A loose page still says what it belongs to.
  header: context if dense and here().page() > 1 {
    let begun = query(heading.where(level: 1)).filter(one => one.location().page() <= here().page())
    let opening = begun.filter(one => one.location().page() == here().page() and one.location().position().y < 30mm)
    let earlier = begun.filter(one => one.location().page() < here().page())
    set text(8.5pt, fill: muted)
    block(height: 1.2em, clip: true, inset: (top: 0.2em), {
      report.subtitle
      if opening.len() == 0 and earlier.len() > 0 [ #h(0.5em)·#h(0.5em) #earlier.last().body, continued]
    })
  },
  footer: context {
    set text(8.5pt, fill: muted)
    grid(
      columns: (1fr, auto),
      gutter: 1em,
      report.footer, [Page #counter(page).display() of #counter(page).final().first()],
    )
  },
)
#set heading(numbering: "1.1")
#show heading: set text(fill: accent)
#show heading.where(level: 1): set text(13pt)
#show heading.where(level: 2): set text(11.5pt)
#show heading.where(level: 3): set text(10pt)
#show heading: set block(above: if dense { 1.1em } else { 1.4em }, below: if dense { 0.6em } else { 0.8em })
#show figure.caption: set text(9pt)
#show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")

#let letters(name) = if name.clusters().len() == 1 { symbol(name) } else { math.italic(name) }

#let math-symbol(node) = if node.sub == "" { letters(node.base) } else {
  math.attach(letters(node.base), b: math.upright(node.sub))
}

// A word that may be wider than its line can break anywhere. Chinese and Japanese already can.
#let long-word(letters) = regex("[^\\s\\p{Han}\\p{Hiragana}\\p{Katakana}]{" + str(letters) + ",}")
#let (in-a-line, in-a-cell, in-a-small-cell) = (45, 21, 17).map(long-word)
#let breakable(string, long: in-a-line) = {
  let done = 0
  for word in string.matches(long) {
    string.slice(done, word.start)
    word.text.clusters().map(letter => [#letter]).join(box())
    done = word.end
  }
  string.slice(done)
}

#let words(parts, long: in-a-line) = for part in parts {
  if type(part) == str { breakable(part, long: long) } else {
    emph(part.base)
    if part.sub != "" { sub(typographic: false, size: 0.72em, part.sub) }
  }
}

#let formula(node, raised: false) = if node.shape == "symbol" { math-symbol(node) } else {
  let parts = node.parts.enumerate().map(((i, part)) => formula(part, raised: raised or (node.shape == "power" and i == 1)))
  if node.shape == "number" { node.value }
  else if node.shape == "word" { math.op(node.value) }
  else if node.shape == "result" { box(text(font: "Libertinus Serif", weight: "bold", node.value)) }
  else if node.shape == "operator" {
    let class = if node.value == "," { "punctuation" } else if node.value in ("+", "−", "·", "/", "^") { "binary" } else { "relation" }
    math.class(class, node.value)
  }
  else if node.shape == "row" { parts.join() }
  else if node.shape == "brackets" { $lr((#parts.first()))$ }
  else if node.shape == "fraction" { math.frac(..parts.map(part => if raised { part } else { math.display(part) })) }
  else if node.shape == "root" { math.sqrt(..parts) }
  else if node.shape == "power" { math.attach(parts.first(), t: parts.last()) }
}

#let data-table(part) = block(breakable: not part.short, {
  set text(if part.small { 7.6pt } else if dense { 9pt } else { 9.5pt }, number-width: "tabular")
  set par(leading: 0.45em) if dense
  let stressed(cell, body) = if dense and cell.len() == 1 and cell.first() in report.alarms { text(fill: alarm, weight: "bold", body) } else { body }
  let words = words.with(long: if part.small { in-a-small-cell } else { in-a-cell })
  table(
    columns: part.stretch.map(stretches => if stretches { 1fr } else { auto }),
    align: (x, y) => (if part.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    inset: if part.small { (x: 2.6pt, y: 2.6pt) } else if part.sign { (x, y) => if y == 0 { (x: 4pt, y: 3pt) } else { (x: 4pt, top: 17pt, bottom: 4pt) } } else if dense { (x: 4pt, y: 3pt) } else { (x: 5pt, y: 3.4pt) },
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + accent } else { hairline }),
    table.header(..part.headings.map(heading => text(fill: accent, weight: "semibold", words(heading)))),
    ..part.cells.map(cell => table.cell(breakable: false, stressed(cell, words(cell)))),
  )
})

#let plot(drawn) = figure(image(bytes(sys.inputs.at(drawn.name)), format: "svg", width: 100%), caption: words(drawn.caption))

// A long formula arrives broken into lines that fit.
#let lines(nodes) = stack(spacing: 0.7em, ..nodes.enumerate().map(((i, node)) => {
  pad(left: if i == 0 { 0em } else { 1em }, $display(#formula(node))$)
}))

#let step(part) = block(breakable: part.lines.len() > 12, width: 100%, spacing: 0.75em, inset: (bottom: 5pt), stroke: (bottom: hairline), {
  grid(columns: (if part.meaning.len() > 110 { 2fr } else { auto }, 1fr), gutter: 1em, text(9.5pt, breakable(part.meaning)), align(right, text(8pt, fill: muted, breakable(part.source))))
  v(-0.3em)
  pad(left: 1em, lines(part.lines))
})

#let dense-step(part) = block(breakable: part.lines.len() > 12, width: 100%, spacing: 0pt, inset: (y: 3pt), stroke: (bottom: hairline), {
  set par(leading: 0.4em)
  let label = [#text(8.5pt, breakable(part.meaning, long: in-a-cell)) #h(0.3em) #text(7pt, fill: muted, breakable(part.source, long: in-a-cell))]
  let worked = text(9pt, fill: if part.alarm { alarm } else { black }, lines(part.lines))
  if part.beside { grid(columns: (32%, 1fr), gutter: 0.8em, align: horizon, label, worked) }
  else { stack(spacing: 0.6em, label, pad(left: 1em, worked)) }
})

#let callout(colour, size, body, tint: 90%) = block(
  width: 100%, spacing: 0.6em, inset: (x: 8pt, y: 6pt), fill: colour.lighten(tint),
  stroke: (left: 2.5pt + colour), text(size, body),
)

#grid(
  columns: (1fr, auto), gutter: 1em, align: horizon,
  stack(spacing: 0.9em, text(20pt, weight: "semibold", fill: accent, report.title), text(11pt, fill: muted, breakable(report.subtitle))),
  if report.logo.len() > 0 { image(bytes(report.logo), format: "png", width: 40mm, height: 16mm, fit: "contain") },
)
#v(-0.2em)
#line(length: 100%, stroke: 0.8pt + accent)

#for part in report.blocks {
  if part.type == "heading" {
    if part.page { pagebreak(weak: true) }
    heading(level: part.level, words(part.words))
  }
  else if part.type == "body" { block(sticky: true, words(part.words)) }
  else if part.type == "note" { block(text(if dense { 8.5pt } else { 9pt }, fill: muted, words(part.words))) }
  else if part.type == "warning" { callout(rgb("#c77400"), 9.5pt, [*Warning.* #words(part.words)]) }
  else if part.type == "pass" { callout(rgb("#00875f"), 11.5pt, words(part.words)) }
  else if part.type == "conditional" { callout(rgb("#ffa500"), 11.5pt, words(part.words), tint: 54%) }
  else if part.type == "fail" { callout(rgb("#c8321e"), 11.5pt, words(part.words)) }
  else if part.type == "step" { if dense { dense-step(part) } else { step(part) } }
  else if part.type == "bullets" { list(..part.items.map(words)) }
  else if part.type == "equation" { block(width: 100%, align(center, lines(part.lines))) }
  else if part.type == "facts" {
    grid(
      columns: (42mm, 1fr), row-gutter: 0.65em, column-gutter: 1em,
      ..part.cells.enumerate().map(((i, cell)) => text(fill: if calc.even(i) { muted } else { black }, words(cell))),
    )
  }
  else if part.type == "table" { data-table(part) }
  else if part.type == "figures" {
    for pair in part.plots.chunks(part.across) {
      block(breakable: false, width: 100%, above: 1.2em, align(center, grid(
        columns: (if part.across == 1 { part.mm * 1mm } else { 49% },) * pair.len(), column-gutter: 2%, ..pair.map(plot),
      )))
    }
  }
  else { panic("unknown block " + part.type) }
}
