//! Moves the vertices of each layer towards their neighbours, keeping their order and distance.

use super::model::{Chain, Vertex};

/// The least space between two neighbours in a layer.
const GAP: f64 = 16.0;

/// Small pictures get more sweeps, up to this many visits to a vertex in all.
const VISITS: usize = 1_000_000;
const MIN_SWEEPS: usize = 2;
const MAX_SWEEPS: usize = 200;

/// How hard a vertex is pulled to where it is, and a bend to the next bend. Any other neighbour pulls with 1.
const INERTIA: f64 = 1e-3;
const BEND_PULL: f64 = 6.0;

/// The position of each vertex across the layers, and the width of them all.
pub fn across(vertices: &[Vertex], layers: &[Vec<usize>], chains: &[Chain]) -> (Vec<f64>, f64) {
    let mut positions = vec![0.0; vertices.len()];
    for layer in layers {
        settle(layer, vertices, &[0], &mut positions);
    }
    for _ in 0..(VISITS / (2 * vertices.len() + 1)).clamp(MIN_SWEEPS, MAX_SWEEPS) {
        for layer in layers.iter().rev().chain(layers) {
            settle(layer, vertices, &[0, 1], &mut positions);
        }
    }
    straighten(vertices, layers, chains, &mut positions);
    let placed = || vertices.iter().zip(&positions);
    let start = placed().map(|(vertex, at)| at - vertex.room.before).reduce(f64::min).unwrap_or(0.0);
    let end = placed().map(|(vertex, at)| at + vertex.room.after).reduce(f64::max).unwrap_or(0.0);
    positions.iter_mut().for_each(|at| *at -= start);
    (positions, end - start)
}

/// Puts as many bends of each link in a line as their neighbours allow.
fn straighten(vertices: &[Vertex], layers: &[Vec<usize>], chains: &[Chain], positions: &mut [f64]) {
    let mut beside = vec![[None; 2]; vertices.len()];
    for pair in layers.iter().flat_map(|layer| layer.windows(2)) {
        beside[pair[0]][1] = Some(pair[1]);
        beside[pair[1]][0] = Some(pair[0]);
    }
    let distance = |first: usize, second: usize| vertices[first].room.after + GAP / 2.0 + vertices[second].room.before;
    for Chain { vertices: chain, .. } in chains.iter().rev().chain(chains) {
        // A shape that has no other link on this side is best met head on.
        let last = chain.len() - 1;
        let alone = [(chain[last], chain[last - 1]), (chain[0], chain[1])]
            .into_iter()
            .find(|&(shape, bend)| vertices[shape].neighbours.iter().any(|side| side[..] == [bend]));
        let mut bends = &chain[1..last];
        while !bends.is_empty() {
            let mut low = f64::NEG_INFINITY;
            let mut high = f64::INFINITY;
            let mut length = 0;
            for &bend in bends {
                let [before, after] = beside[bend];
                let new_low = before.map_or(low, |other| low.max(positions[other] + distance(other, bend)));
                let new_high = after.map_or(high, |other| high.min(positions[other] - distance(bend, other)));
                if new_low > new_high && length > 0 {
                    break;
                }
                low = new_low;
                high = new_high;
                length += 1;
            }
            let (run, rest) = bends.split_at(length);
            let mean = run.iter().map(|&bend| positions[bend]).sum::<f64>() / length as f64;
            let head_on = alone.map(|(shape, _)| positions[shape]).filter(|at| (low - GAP..=high + GAP).contains(at));
            run.iter().for_each(|&bend| positions[bend] = head_on.unwrap_or(mean).max(low).min(high));
            bends = rest;
        }
    }
}

/// Neighbours that touch, and so move as one.
struct Block {
    length: usize,
    weight: f64,
    moment: f64,
}

/// Minimises the squared distances to the neighbours on `sides`. Less the room that the vertices before it need, a
/// position must not fall along the layer: this is isotonic regression, solved by pooling adjacent violators.
fn settle(layer: &[usize], vertices: &[Vertex], sides: &[usize], positions: &mut [f64]) {
    let mut offsets = Vec::with_capacity(layer.len());
    let mut blocks: Vec<Block> = Vec::new();
    let mut end = 0.0;
    for &index in layer {
        let vertex = &vertices[index];
        let offset = end + vertex.room.before;
        end = offset + vertex.room.after + GAP;
        offsets.push(offset);
        // A vertex with no neighbour stays where it is, but gives way to all others.
        let mut block = Block { length: 1, weight: INERTIA, moment: INERTIA * (positions[index] - offset) };
        for &other in sides.iter().flat_map(|&side| &vertex.neighbours[side]) {
            let weight = if vertex.bend && vertices[other].bend { BEND_PULL } else { 1.0 };
            block.weight += weight;
            block.moment += weight * (positions[other] - offset);
        }
        while let Some(last) = blocks.pop_if(|last| last.moment / last.weight > block.moment / block.weight) {
            block.length += last.length;
            block.weight += last.weight;
            block.moment += last.moment;
        }
        blocks.push(block);
    }
    let shifts = blocks.iter().flat_map(|block| std::iter::repeat_n(block.moment / block.weight, block.length));
    for ((&index, offset), shift) in layer.iter().zip(offsets).zip(shifts) {
        positions[index] = offset + shift;
    }
}
