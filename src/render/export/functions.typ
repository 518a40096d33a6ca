#let ket(symbols) = box($\|#symbols⟩$)
#let name(letters) = box(inset: (right: 0.1em), text(font: "New Computer Modern", style: "italic", letters))
#let words(phrase) = box(phrase)
#let mark(body) = text(fill: rgb("#b00000"), body)
#let meter(length, room) = box(width: room, box(width: length, height: 0.65em, fill: rgb("#000099")))

// Shrinks what is wider than the line, or taller than the page.
#let fit(body) = layout(room => {
  let (width, height) = measure(body)
  let factor = calc.min(1, room.width / (width + 0.01pt), room.height / (height + 0.01pt))
  scale(factor * 100%, reflow: true, box(width: width + 0.01pt, body))
})
#let centre(body) = block(width: 100%, breakable: false, above: 1em, below: 1em, align(center, fit(body)))

// Each row is (lead, formula, reason), and no column is narrower than its width.
#let rows(widths, ..rows) = block(width: 100%, breakable: false, spacing: 0em, fit(grid(
  columns: 3, column-gutter: 0.7em, rows: (0pt, 1.56em),
  align: (right + horizon, left + horizon, left + horizon),
  ..widths.map(width => box(width: width)), ..rows.pos().flatten(),
)))

// A matrix, whose first column and first rows name the basis.
#let matrix(headings, ..rows) = centre(grid(
  columns: rows.at(0).len(), inset: (x: 0.5em), rows: 1.56em,
  align: (x, y) => horizon + if x == 0 { right } else { center },
  grid.vline(x: 1, stroke: 0.4pt), grid.hline(y: headings, stroke: 0.4pt), ..rows.pos().flatten(),
))

// One formula, or an array of its lines.
#let lines(formula) = if type(formula) == array { formula } else { (formula,) }

// A conclusion under a bar with a label, under a caption, or under nothing. Where the inference is
// hidden, all above the conclusion keeps its place but is not drawn.
#let infer(conclusion, label: none, dash: none, caption: none, hidden: false, ..premises) = (
  conclusion: conclusion, label: label, dash: dash, caption: caption, hidden: hidden, premises: premises.pos(),
)

// Gives the box of a subtree, and where in it the conclusion starts and ends.
#let set-node(node) = {
  let boxed(formula) = box(stack(..lines(formula).map(line => align(left, box(inset: (y: 0.5em), line)))))
  let (conclusion, gap) = (boxed(node.conclusion), 1.6em.to-absolute())
  let premises = if node.caption == none { node.premises } else { (infer(node.caption),) }.map(set-node)
  let (width, height) = measure(conclusion)
  let above = calc.max(0pt, ..premises.map(premise => premise.height))
  let across = premises.map(premise => premise.width + gap).sum(default: gap) - gap
  let (first, last) = if premises == () { (0pt, 0pt) } else {
    (premises.first().start, across - premises.last().width + premises.last().end)
  }
  let shift = calc.max(0pt, (width - first - last) / 2)
  let start = shift + (first + last - width) / 2
  let (bar-start, bar-end) = (calc.min(start, first + shift), calc.max(start + width, last + shift))
  let label = box(inset: (left: 0.3em), text(size: 0.85em, node.label))
  let whole = calc.max(shift + across, bar-end + measure(label).width)
  let body = box(width: whole, height: above + height, {
    let (x, place-above) = (shift, (body, ..at) => place(top + left, ..at, if node.hidden { hide(body) } else { body }))
    for premise in premises {
      place-above(dx: x, dy: above - premise.height, premise.body)
      x += premise.width + gap
    }
    if node.label != none {
      let stroke = (thickness: 0.4pt, dash: node.dash)
      place-above(dx: bar-start, dy: above, line(length: bar-end - bar-start, stroke: stroke))
      place-above(dx: bar-end, dy: above - 0.3em, box(width: measure(label).width + 1pt, label))
    }
    place(top + left, dx: start, dy: above, box(width: width + 1pt, conclusion))
  })
  (body: body, width: whole, height: above + height, start: start, end: start + width)
}

#let tree(name: none, ..roots) = centre(context {
  let heading = if name != none { (box(inset: (y: 0.5em), $name thick =$),) } else { () }
  let cells = heading + roots.pos().map(root => set-node(root).body)
  grid(columns: cells.len(), column-gutter: if name == none { 3em } else { 0.8em }, align: bottom, ..cells)
})

#let slide(title, place, ..panels) = {
  pagebreak(weak: true)
  block(below: 0.9em, text(size: 1.4em, fill: rgb("#3333b3"), title))
  align(place, panels.pos().join())
}

// The parts of a reduction graph. A place is a pair of lengths.
#let picture((width, height), ..parts) = centre(box(width: width, height: height, parts.pos().join()))
#let centred((x, y), body) = place(top + left, dx: x - 5em, dy: y - 1em, box(width: 10em, height: 2em, align(center + horizon, body)))
#let edge((start, ..rest), head) = {
  place(top + left, curve(stroke: 0.5pt, curve.move(start), curve.cubic(..rest)))
  place(top + left, polygon(fill: black, ..head))
}
#let tag(at, label) = centred(at, box(fill: white, outset: 2pt, text(size: 0.85em, label)))
#let vertex(at, radius, is-normal, number) = {
  centred(at, circle(radius: radius, stroke: if is-normal { 1.4pt } else { 0.5pt }))
  centred(at, number)
}
