//! Orders each layer so that few links cross.

use super::model::Vertex;

const SWEEPS: usize = 16;

/// The vertices of each layer. A tree keeps the order of its links, and has no crossing.
pub fn layers(vertices: &[Vertex]) -> Vec<Vec<usize>> {
    let mut layers = depth_first(vertices);
    let mut places = vec![0; vertices.len()];
    layers.iter().for_each(|layer| number(layer, &mut places));
    let mut best = (crossings(vertices, &layers, &places), layers.clone());
    for sweep in 0..SWEEPS {
        if best.0 == 0 {
            break;
        }
        let side = sweep % 2;
        for step in 0..layers.len() {
            let index = if side == 0 { step } else { layers.len() - 1 - step };
            // Every other pair of sweeps turns ties round, to get out of a rut.
            sort_by_neighbours(&mut layers[index], vertices, side, &places, sweep % 4 >= 2);
            number(&layers[index], &mut places);
        }
        let count = crossings(vertices, &layers, &places);
        if count < best.0 {
            best = (count, layers.clone());
        }
    }
    best.1
}

fn depth_first(vertices: &[Vertex]) -> Vec<Vec<usize>> {
    let mut layers = vec![Vec::new(); vertices.iter().map(|vertex| vertex.layer + 1).max().unwrap_or(0)];
    let mut seen = vec![false; vertices.len()];
    let mut stack: Vec<usize> = (0..vertices.len()).rev().filter(|&v| vertices[v].neighbours[0].is_empty()).collect();
    while let Some(vertex) = stack.pop() {
        if !std::mem::replace(&mut seen[vertex], true) {
            layers[vertices[vertex].layer].push(vertex);
            stack.extend(vertices[vertex].neighbours.iter().flat_map(|side| side.iter().rev()));
        }
    }
    layers
}

fn number(layer: &[usize], places: &mut [usize]) {
    for (place, &vertex) in layer.iter().enumerate() {
        places[vertex] = place;
    }
}

/// Sorts by the mean place of the neighbours on one side. A vertex with none there stays where it is.
fn sort_by_neighbours(layer: &mut [usize], vertices: &[Vertex], side: usize, places: &[usize], turn_ties: bool) {
    let neighbours = |vertex: usize| &vertices[vertex].neighbours[side];
    let mean = |vertex| {
        neighbours(vertex).iter().map(|&other| places[other]).sum::<usize>() as f64 / neighbours(vertex).len() as f64
    };
    let mut movable: Vec<(f64, usize)> =
        layer.iter().filter(|&&vertex| !neighbours(vertex).is_empty()).map(|&vertex| (mean(vertex), vertex)).collect();
    if turn_ties {
        movable.reverse();
    }
    movable.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (slot, (_, vertex)) in layer.iter_mut().filter(|vertex| !neighbours(**vertex).is_empty()).zip(movable) {
        *slot = vertex;
    }
}

/// Counts the inversions between each two layers with a Fenwick tree.
fn crossings(vertices: &[Vertex], layers: &[Vec<usize>], places: &[usize]) -> usize {
    let mut count = 0;
    for pair in layers.windows(2) {
        let width = pair[1].len();
        let mut tree = vec![0; width + 1];
        for &vertex in &pair[0] {
            let from_far_end = || vertices[vertex].neighbours[1].iter().map(|&next| width - places[next]);
            for mut index in from_far_end().map(|index| index - 1) {
                while index > 0 {
                    count += tree[index];
                    index &= index - 1;
                }
            }
            for mut index in from_far_end() {
                while index <= width {
                    tree[index] += 1;
                    index += index & index.wrapping_neg();
                }
            }
        }
    }
    count
}
