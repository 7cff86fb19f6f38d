// Every text comes from JSON as a string, so none of it is read as markup.
#let report = json("report.json")
#let tones = (
  passed: (rgb("#e6f4ea"), rgb("#1e7b3c")),
  warning: (rgb("#fdf3dc"), rgb("#b97d00")),
  failed: (rgb("#fce8e6"), rgb("#b3261e")),
)
#let quiet = rgb("#566170")
#let (serif, sans) = ("Libertinus Serif", "DejaVu Sans")

#let typeset(node) = {
  let parts = node.parts.map(typeset)
  if node.kind == "letter" {
    node.text.clusters().map(letter => symbol(letter)).map(letter => $#letter$).join()
  } else if node.kind == "sign" {
    let class = if node.text == ";" { "punctuation" } else if node.text in "+−·" { "binary" } else { "relation" }
    math.class(class, symbol(node.text))
  } else if node.kind == "unit" {
    h(0.25em) + math.upright(node.text)
  } else if node.kind in ("number", "word") {
    math.class("normal", math.upright(node.text))
  } else if node.kind == "subscript" {
    math.attach(parts.at(0), br: parts.at(1))
  } else if node.kind == "power" {
    math.attach(parts.at(0), tr: parts.at(1))
  } else if node.kind == "fraction" {
    // Within another fraction, it would be set too small to read.
    if node.parts.all(part => part.kind == "number" and part.text.len() < 3) { math.frac(..parts) } else { math.display(math.frac(..parts)) }
  } else if node.kind == "root" {
    if node.text == "" { math.sqrt(parts.at(0)) } else { math.root(node.text, parts.at(0)) }
  } else if node.kind == "fence" {
    math.lr($#symbol(node.text.first())#parts.at(0)#symbol(node.text.last())$)
  } else {
    parts.join()
  }
}

// Shrunk, if it is wider than the room for it.
#let display(node) = layout(room => {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  let formula = math.equation(math.display(typeset(node)))
  align(center, text(1em * calc.min(1, room.width / measure(formula).width), box(formula)))
})

#let equation(item) = block(breakable: false, width: 100%, spacing: 1em, grid(
  columns: (1fr, 10mm),
  row-gutter: 0.8em,
  display(item.lines.first()),
  if item.number > 0 { align(right + horizon, "(" + str(item.number) + ")") },
  ..item.lines.slice(1).map(display),
))

#let listing(item, ruled) = block(breakable: item.rows.len() > 10, {
  if item.title != "" { block(sticky: true, below: 0.6em, if ruled { item.title } else { strong(item.title) }) }
  set text(if ruled { 9pt } else { 7.8pt })
  set par(justify: false)
  set table.cell(breakable: false)
  table(
    columns: item.widths.map(width => width * 1fr),
    align: (x, y) => if ruled and y == 0 { center + horizon } else if item.numeric.at(x) { right } else { left },
    inset: (x: 3.5pt, y: 3.2pt),
    stroke: if ruled { 0.4pt } else { (_, y) => (bottom: 0.4pt + if y == 0 { quiet } else { rgb("#dde1e7") }) },
    fill: (_, y) => if y == 0 { rgb("#eef1f5") },
    table.header(..item.header),
    ..item.rows.flatten(),
  )
})

#let shown(item, in-note) = if item.kind == "Heading" {
  heading(level: item.level, item.text)
} else if item.kind == "Paragraph" and item.tone == "headline" {
  block(text(13.5pt, rgb("#1f5fa8"), strong(item.text)))
} else if item.kind == "Paragraph" and item.tone in tones {
  let (fill, edge) = tones.at(item.tone)
  block(width: 100%, inset: 7pt, fill: fill, stroke: (left: 3pt + edge), strong(item.text))
} else if item.kind == "Paragraph" {
  block(sticky: item.leads, par(item.text))
} else if item.kind == "Bullets" and item.notes {
  block(text(9pt, item.items.join(linebreak())))
} else if item.kind == "Bullets" {
  list(marker: if in-note [–] else [•], ..item.items)
} else if item.kind == "Table" {
  listing(item, in-note)
} else if item.kind == "Equation" {
  equation(item)
} else if item.kind == "Legend" {
  let lines = item.entries.map(((term, meaning, stop)) => math.equation(typeset(term)) + " — " + meaning + stop)
  grid(columns: (auto, 1fr), column-gutter: 0.5em, row-gutter: 0.6em, grid.cell(rowspan: lines.len(), item.lead), ..lines)
} else if item.kind == "Figure" {
  figure(image(item.file, width: 100%, alt: item.caption), caption: item.title, numbering: none)
}

// The frame of a text document, with title block 2 or 2a of GOST 2.104. Places are in mm from the block's corner.
#let frame(cover) = context {
  let (words, sheet) = (cover.words, counter(page).get().first())
  let top = if sheet == 2 { 252 } else { 277 }
  let cell(x, y, width, height, body, size: 7.5pt, side: center) = place(
    dx: (20 + x) * 1mm,
    dy: (top + y) * 1mm,
    box(width: width * 1mm, height: height * 1mm, stroke: 0.6pt, inset: (x: 0.5mm), clip: true, {
      set par(justify: false)
      align(side + horizon, text(size, body))
    }),
  )
  set align(left + alignment.top)
  place(dx: 20mm, dy: 5mm, rect(width: 185mm, height: 287mm, stroke: 1pt))
  if sheet > 1 {
    for (x, width, word) in (0, 7, 17, 40, 55).zip((7, 10, 23, 15, 10), words.changes) {
      for (y, body) in ((0, none), (5, none), (10, word)) { cell(x, y, width, 5, body) }
    }
  }
  if sheet == 2 {
    cell(65, 0, 120, 15, cover.designation, size: 14pt)
    for (line, (role, name)) in words.signers.enumerate() {
      for (x, width, body) in ((0, 17, role), (17, 23, name), (40, 15, none), (55, 10, none)) {
        cell(x, 15 + 5 * line, width, 5, body, side: left)
      }
    }
    cell(65, 15, 70, 25, [#cover.product \ #cover.document], size: 10pt)
    for (x, width, word, value) in (135, 150, 165).zip((15, 15, 20), words.sheets, (cover.stage, [2], [#counter(page).final().first()])) {
      cell(x, 15, width, 5, word)
      cell(x, 20, width, 5, value)
    }
    cell(135, 25, 50, 15, cover.organisation, size: 9pt)
  } else if sheet > 2 {
    cell(65, 0, 110, 15, cover.designation, size: 14pt)
    cell(175, 0, 10, 7, words.sheets.at(1))
    cell(175, 7, 10, 8, [#sheet], size: 10pt)
  }
}

#let title-page(cover) = {
  set align(center)
  set par(justify: false)
  text(12pt, cover.organisation)
  v(1fr)
  block(text(18pt, upper(cover.product)))
  block(text(16pt, cover.document))
  block(text(14pt, cover.designation))
  v(1fr)
  table(
    columns: (5fr, 7fr, 5fr, 3fr),
    inset: 8pt,
    align: (_, y) => if y == 0 { center } else { left },
    stroke: 0.4pt,
    ..cover.header,
    ..cover.signers.map(signer => (..signer, none, none)).flatten(),
  )
  v(1fr)
  cover.date
}

#let start = report.blocks.position(item => item.kind == "TitlePage")
#set document(title: report.title)
#set text(font: sans, size: 8.5pt, lang: report.language)
#set page(paper: "a4", margin: (left: 20mm, right: 14mm, y: 16mm))
#show heading: set block(above: 1.5em, below: 0.8em)

#text(16pt, weight: "bold", report.title) \
#text(quiet, report.subtitle)
#{
  show figure.caption: set text(8pt, quiet)
  for item in report.blocks.slice(0, start) { shown(item, false) }
}

// The summary above is a loose leaf, so the pages are counted from the title page.
#if start != none {
  counter(page).update(0)
  let (cover, contents, ..note) = report.blocks.slice(start)
  let footer = context if counter(page).get().first() > 1 {
    text(9pt, quiet)[#cover.product #cover.designation #h(1fr) #counter(page).display("1 / 1", both: true)]
  }
  let margin(bottom) = (left: 25mm, right: 10mm, top: 15mm, bottom: bottom)
  set text(font: (serif, sans), size: 11pt)
  show math.equation: set text(font: ("New Computer Modern Math", serif, sans))
  show heading: set text(12pt)
  show heading.where(level: 1): set text(14pt)
  set page(margin: margin(30mm), background: frame(cover)) if cover.framed
  set page(margin: (left: 22mm, right: 14mm, y: 18mm), footer: footer) if not cover.framed
  page(title-page(cover))
  page(..if cover.framed { (margin: margin(52mm)) }, {
    align(center, text(14pt, strong(contents.title)))
    outline(title: none, depth: 2, indent: 5mm)
  })
  set par(justify: true, first-line-indent: (amount: 12.5mm, all: true)) if cover.framed
  show heading: it => if cover.framed { pad(left: 12.5mm, it) } else { it }
  for item in note { shown(item, true) }
}
