//! Enters a graph's edges in the indices of a plan.

use super::{Graph, labelled::Labelled};
use crate::ParseError;
use hrg_analysis::predictive::plan::{Index, Plan};
use hrg_runtime::error::check_size;
use hrg_runtime::predictive::{Indices, Run};
use std::vec::Vec;

/// For each kind of edge, its arity and its indices.
type Entries<'p> = Vec<(usize, Vec<&'p Index>)>;

pub(super) fn index<'a>(plan: &Plan, input: Labelled<'_>, indices: &'a mut Indices) -> Result<Run<'a>, ParseError> {
    let (graph, edges) = (input.graph, 0..input.graph.rows.len());
    check_size(graph.node_count(), edges.len())?;
    let mut run = Run::new(indices, plan.layout, graph.node_count(), edges.len());
    let [oldest_first, newest_first] = [false, true].map(|newest_first| entries(plan, input, newest_first));
    for (kind, (_, indices)) in (0..).zip(&oldest_first).chain((0..).zip(&newest_first)) {
        for index in indices {
            if let Index::Table { table, .. } = index {
                run.prepare_table(*table, graph.rows.iter().filter(|row| row.kind == kind).count());
            }
        }
    }
    // Each edge goes to the front of its lists, so the pass that should leave the oldest there runs backwards.
    enter(&mut run, graph, &oldest_first, edges.clone().rev());
    if newest_first.iter().any(|(_, indices)| !indices.is_empty()) {
        enter(&mut run, graph, &newest_first, edges);
    }
    Ok(run)
}

fn entries<'p>(plan: &'p Plan, Labelled { graph, terminals, .. }: Labelled<'_>, newest_first: bool) -> Entries<'p> {
    let indices = |terminal: u32| {
        let entries = plan.entries.get(terminal as usize).into_iter().flatten();
        entries.filter(|entry| entry.newest_first == newest_first).map(|entry| &entry.index).collect()
    };
    graph.kinds.iter().zip(terminals).map(|(&(_, arity), &terminal)| (arity, indices(terminal))).collect()
}

#[inline(never)]
fn enter(run: &mut Run<'_>, graph: &Graph, entries: &[(usize, Vec<&Index>)], edges: impl Iterator<Item = usize>) {
    let rows = &graph.rows[..];
    for (edge, row) in edges.map(|edge| (edge as u32, &rows[edge])) {
        let (arity, indices) = &entries[row.kind as usize];
        let nodes = graph.numbers(row, *arity);
        for &index in indices {
            match *index {
                Index::Slot { column, port } => run.add_to_slot(column, nodes[port], edge),
                Index::List { column, link, port } => run.add_to_list(column, link, nodes[port], edge),
                Index::Count { column, port } => run.add_to_count(column, nodes[port]),
                Index::Label { cursor, link } => run.add_to_label(cursor, link, edge),
                Index::Table { table, link, ref ports } => add_to_table(run, graph, (table, link), ports, nodes, edge),
            }
        }
    }
}

#[inline(never)]
fn add_to_table(
    run: &mut Run<'_>,
    graph: &Graph,
    (table, link): (usize, usize),
    ports: &[usize],
    nodes: &[u32],
    edge: u32,
) {
    let has_key = |other: u32| {
        let other = graph.numbers(&graph.rows[other as usize], nodes.len());
        ports.iter().all(|&port| other[port] == nodes[port])
    };
    run.add_to_table(table, link, run.hash(ports.iter().map(|&port| nodes[port])), has_key, edge);
}
