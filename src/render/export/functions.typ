#let ket(symbols) = box($\|#symbols⟩$)
#let name(letters) = box(inset: (right: 0.1em), text(font: "New Computer Modern", style: "italic", letters))
#let words(phrase) = box(phrase)
#let mark(body) = text(fill: rgb("#b00000"), body)

// Shrinks what is wider or taller than the page.
#let fit(body) = layout(page => {
  let size = measure(body)
  let factor = calc.min(1, page.width / (size.width + 0.01pt), 70em.to-absolute() / (size.height + 0.01pt))
  scale(factor * 100%, reflow: true, box(width: size.width + 0.01pt, body))
})

// One formula, or an array of its lines.
#let lines(formula) = if type(formula) == array { formula } else { (formula,) }

// Each row is (lead, formula, reason).
#let rows(..rows) = grid(
  columns: (auto, if rows.pos().all(row => row.last() == none) { 1fr } else { auto }, auto),
  column-gutter: (0.7em, 2em), inset: (y: 0.5em), align: (right + horizon, left + horizon, left + horizon),
  ..rows.pos().map(((lead, formula, reason)) => lines(formula).enumerate().map(((index, line)) =>
    if index == 0 { (lead, fit(line), reason) } else { (none, fit(line), none) }
  )).flatten(),
)

// A conclusion under a bar with a label, under a caption, or under nothing.
#let infer(conclusion, label: none, dash: none, caption: none, ..premises) = (
  conclusion: conclusion, label: label, dash: dash, caption: caption, premises: premises.pos(),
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
    let x = shift
    for premise in premises {
      place(top + left, dx: x, dy: above - premise.height, premise.body)
      x += premise.width + gap
    }
    if node.label != none {
      let stroke = (thickness: 0.4pt, dash: node.dash)
      place(top + left, dx: bar-start, dy: above, line(length: bar-end - bar-start, stroke: stroke))
      place(top + left, dx: bar-end, dy: above - 0.3em, box(width: measure(label).width + 1pt, label))
    }
    place(top + left, dx: start, dy: above, box(width: width + 1pt, conclusion))
  })
  (body: body, width: whole, height: above + height, start: start, end: start + width)
}

#let tree(name: none, root) = block(width: 100%, breakable: false, inset: (y: 0.6em), align(center, context {
  let heading = if name != none { (align(horizon, $name thick =$),) } else { () }
  fit(grid(columns: heading.len() + 1, column-gutter: 0.8em, ..heading, set-node(root).body))
}))

// The parts of a reduction graph. A place is a pair of lengths.
#let picture((width, height), ..parts) = align(center, box(width: width, height: height, parts.pos().join()))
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
