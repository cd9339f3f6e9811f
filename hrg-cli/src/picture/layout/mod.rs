//! Layered graph drawing (Sugiyama, Tagawa and Toda 1981), with a fixed number of sweeps and no recursion.
//!
//! A link has a bend on each layer that it passes, and one of these carries its label, so that labels overlap
//! nothing. Positions are given *across* the layers and *along* them.

mod model;
mod order;
mod position;
mod rank;

use model::{Chain, Vertex};
pub use model::{Layout, Point, Room, Route, Span};
pub use rank::ranks;

/// How many bends all links may have together, beyond one each.
const MAX_BENDS: usize = 2_000_000;

/// The least space between two layers. It grows up to fourfold where links run far across, to keep them apart.
const LAYER_GAP: f64 = 18.0;

/// The gap between two layers grows where a link would run more than this many times as far across as along.
const FLATTEST: f64 = 7.0;

/// Places shapes on their layers, and links between them, or says which limit they pass. The ends of a link lie on
/// different layers, and if it has a label, an even number of layers apart.
pub fn lay_out(shapes: &[(usize, Room)], spans: &[Span]) -> Result<Layout, String> {
    let bends: usize = spans.iter().map(|span| shapes[span.from].0.abs_diff(shapes[span.to].0).saturating_sub(2)).sum();
    if bends > MAX_BENDS {
        return Err(format!("its links need {bends} bends, and the limit is {MAX_BENDS}"));
    }
    let mut vertices: Vec<Vertex> =
        shapes.iter().map(|&(layer, room)| Vertex { layer, room, ..Vertex::default() }).collect();
    let chains: Vec<Chain> = spans.iter().map(|span| chain(span, &mut vertices)).collect();
    let layers = order::layers(&vertices);
    let (across, width) = position::across(&vertices, &layers, &chains);

    let mut end = 0.0;
    let mut bands = Vec::with_capacity(layers.len());
    for layer in &layers {
        let thickness = layer.iter().map(|&vertex| vertices[vertex].room.along).fold(0.0, f64::max);
        bands.push((end + thickness / 2.0, thickness));
        let shifts = layer.iter().flat_map(|&from| vertices[from].neighbours[1].iter().map(move |&to| (from, to)));
        let shift = shifts.map(|(from, to)| (across[from] - across[to]).abs()).fold(0.0, f64::max);
        end += thickness + (shift / FLATTEST).clamp(LAYER_GAP, 4.0 * LAYER_GAP);
    }
    let station = |vertex: usize| {
        let (along, thickness) = bands[vertices[vertex].layer];
        (Point { across: across[vertex], along }, thickness)
    };
    let route = |chain: &Chain| Route {
        stations: chain.vertices.iter().map(|&vertex| station(vertex)).collect(),
        label: station(chain.label).0,
    };
    Ok(Layout {
        size: Point { across: width, along: f64::max(end - LAYER_GAP, 0.0) },
        shapes: (0..shapes.len()).map(|shape| station(shape).0).collect(),
        routes: chains.iter().map(route).collect(),
    })
}

/// Makes the bends of a link.
fn chain(span: &Span, vertices: &mut Vec<Vertex>) -> Chain {
    let forward = vertices[span.from].layer < vertices[span.to].layer;
    let (first, last) = if forward { (span.from, span.to) } else { (span.to, span.from) };
    let mut chain = vec![first];
    for layer in vertices[first].layer + 1..vertices[last].layer {
        chain.push(vertices.len());
        vertices.push(Vertex { layer, bend: true, ..Vertex::default() });
    }
    chain.push(last);
    for pair in chain.windows(2) {
        vertices[pair[0]].neighbours[1].push(pair[1]);
        vertices[pair[1]].neighbours[0].push(pair[0]);
    }
    if !forward {
        chain.reverse();
    }
    let label = chain[((chain.len() - 2) / 2) | 1];
    if let Some(room) = span.label {
        vertices[label].room = room;
    }
    Chain { vertices: chain, label }
}
