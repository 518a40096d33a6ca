//! The picture of a reduction graph: numbered terms in layers, and labelled arrows between them.

use num_complex::Complex64;

use crate::reduce::rewrite::Graph;
use crate::render::lines::{Line, Medium};
use crate::render::notation::Notation;
use crate::render::tree::Area;

use super::slides::TREE_LINE;

/// A place in points, with the imaginary axis pointing down the page.
pub type Point = Complex64;

pub const RADIUS: f64 = 9.0;
const LABEL_HEIGHT: f64 = 10.0;
const SPACING: Point = Point::new(64.0, 58.0);

/// A graph that needs more than fits on a page is only listed.
const MOST_IN_A_LAYER: usize = 7;
const MOST_LAYERS: usize = 11;

#[derive(Clone)]
pub struct Diagram {
    pub size: Point,
    /// The centre of each term, and whether it is a normal form.
    pub vertices: Vec<(Point, bool)>,
    pub arrows: Vec<Arrow>,
}

#[derive(Clone)]
pub struct Arrow {
    /// A cubic Bézier curve.
    pub curve: [Point; 4],
    pub head: [Point; 3],
    pub label: Line,
    pub label_at: Point,
}

impl Diagram {
    pub fn new(graph: &Graph, notation: Notation) -> Option<Diagram> {
        let layers = layers(graph);
        let broadest = layers.iter().map(Vec::len).max()?;
        if broadest > MOST_IN_A_LAYER || layers.len() > MOST_LAYERS {
            return None;
        }
        let across = SPACING.re * (MOST_IN_A_LAYER as f64 / broadest as f64).min(1.6);
        let size = Point::new(across * broadest as f64, SPACING.im * (layers.len() as f64 - 0.4));
        let mut vertices = vec![(Point::ZERO, false); graph.vertices.len()];
        for (depth, layer) in layers.iter().enumerate() {
            for (place, vertex) in layer.iter().enumerate() {
                let aside = across * (place as f64 - (layer.len() - 1) as f64 / 2.0);
                let centre = Point::new(size.re / 2.0 + aside, SPACING.im * (depth as f64 + 0.3));
                let is_normal = graph.vertices[*vertex].edges.as_ref().is_some_and(Vec::is_empty);
                vertices[*vertex] = (centre, is_normal);
            }
        }
        let mut arrows = Vec::new();
        for (vertex, (from, _)) in graph.vertices.iter().zip(&vertices) {
            let edges = vertex.edges.as_deref().unwrap_or_default();
            for (position, edge) in edges.iter().enumerate() {
                let twins = edges[..position].iter().filter(|other| other.target == edge.target);
                let label = Medium::Paper.line(notation.write(|printer| printer.edge(edge)));
                let curve = curve(*from, vertices.get(edge.target)?.0, twins.count());
                arrows.push(Arrow::new(curve, label, &arrows));
            }
        }
        Some(Diagram { size, vertices, arrows })
    }

    /// As [`Medium::Paper`] counts, which is in half points.
    pub fn height(&self) -> usize {
        (self.size.im * 2.0) as usize
    }

    pub fn fits(&self, area: Area) -> bool {
        self.size.re * 2.0 <= area.width as f64 && self.height() <= area.rows * TREE_LINE + 40
    }
}

/// The vertices by their distance from the start. They come in breadth-first order.
fn layers(graph: &Graph) -> Vec<Vec<usize>> {
    let (mut depths, mut layers) = (vec![None; graph.vertices.len()], Vec::<Vec<usize>>::new());
    for (position, vertex) in graph.vertices.iter().enumerate() {
        let depth = *depths[position].get_or_insert(0);
        layers.resize_with(layers.len().max(depth + 1), Vec::new);
        layers[depth].push(position);
        for edge in vertex.edges.iter().flatten() {
            depths.get_mut(edge.target).map(|known| known.get_or_insert(depth + 1));
        }
    }
    layers
}

impl Arrow {
    /// Its label stands as near the middle as the labels of earlier arrows allow.
    fn new(curve: [Point; 4], label: Line, earlier: &[Arrow]) -> Arrow {
        let [.., control, end] = curve;
        let back = (control - end) / (control - end).norm();
        let [left, right] = [-0.35, 0.35].map(|angle| end + back * Point::from_polar(5.5, angle));
        // A width on paper counts half points.
        let covers = |place: Point, other: &Arrow| {
            let apart = place - other.label_at;
            apart.im.abs() < LABEL_HEIGHT
                && apart.re.abs() < (label.width + other.label.width) as f64 / 4.0
        };
        let places = [0.5, 0.25, 0.75, 0.38, 0.62, 0.15].map(|along| on_curve(curve, along));
        let covered = |place: &Point| earlier.iter().filter(|other| covers(*place, other)).count();
        let label_at = places.into_iter().min_by_key(covered).unwrap_or(end);
        Arrow { curve, head: [left, end, right], label, label_at }
    }
}

/// Straight to the next layer; bent where it might cross a term or an earlier twin.
fn curve(from: Point, to: Point, twins: usize) -> [Point; 4] {
    let way = to - from;
    let bend = 30.0 * (twins as f64 + if way.im > 0.0 { 0.0 } else { 0.8 });
    let [first, second] = if way == Point::ZERO {
        [-0.6, 0.6].map(|angle| from + Point::from_polar(36.0 + bend, angle))
    } else {
        let aside = Point::I * way / way.norm() * bend;
        [from + way / 3.0 + aside, to - way / 3.0 + aside]
    };
    let rim = |centre: Point, control: Point| {
        centre + Point::from_polar(RADIUS, (control - centre).arg())
    };
    [rim(from, first), first, second, rim(to, second)]
}

fn on_curve([start, first, second, end]: [Point; 4], along: f64) -> Point {
    let rest = 1.0 - along;
    start * rest.powi(3)
        + (first * rest + second * along) * (3.0 * along * rest)
        + end * along.powi(3)
}
