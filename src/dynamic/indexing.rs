//! Carries out the passes of a plan that fill its indices.

use super::graph::Graph;
use super::labelled::Labelled;
use hrg_analysis::predictive::plan::{Entry, Index, Pass, Plan, Table};
use hrg_runtime::error::{ParseError, check_size};
use hrg_runtime::predictive::{Hold, Indices, Run, Tag};
use std::vec::Vec;

pub(super) fn index<'a>(plan: &Plan, input: Labelled<'_>, indices: &'a mut Indices) -> Result<Run<'a>, ParseError> {
    let graph = input.graph;
    let edges = 0..graph.rows.len();
    check_size(graph.node_count(), edges.len())?;
    let keys = |table: &Table| {
        table.keys_per_edge
            * graph.rows.iter().filter(|row| input.terminals[row.kind as usize] == table.label.0).count()
    };
    let table_keys: Vec<_> = plan.tables.iter().map(keys).collect();
    let mut run = Run::new(indices, plan.layout, graph.node_count(), &graph.rows, &table_keys);
    for pass in &plan.passes {
        let entries = by_kind(pass, input);
        if pass.backwards {
            enter(&mut run, graph, &entries, edges.clone().rev());
        } else {
            enter(&mut run, graph, &entries, edges.clone());
        }
    }
    Ok(run)
}

/// For each kind of edge in the graph, its arity and what the pass does with it.
fn by_kind<'p>(pass: &'p Pass, input: Labelled<'_>) -> Vec<(usize, &'p [Entry])> {
    let entries = |terminal: u32| pass.entries.get(terminal as usize).map_or(&[][..], Vec::as_slice);
    input.graph.kinds.iter().zip(input.terminals).map(|(&(_, arity), &terminal)| (arity, entries(terminal))).collect()
}

#[inline(never)]
fn enter(run: &mut Run<'_>, graph: &Graph, entries: &[(usize, &[Entry])], edges: impl Iterator<Item = usize>) {
    let rows = &graph.rows[..];
    for (edge, row) in edges.map(|edge| (edge as u32, &rows[edge])) {
        let (arity, entries) = entries[row.kind as usize];
        let nodes = graph.numbers(row, arity);
        for entry in entries {
            match entry {
                Entry::Add(index) => add(run, graph, index, nodes, Hold { edge, turned: false }),
                Entry::AddTurned(index) => add_turned(run, graph, index, nodes, edge),
                Entry::Count { column, port } => run.add_to_count(*column, nodes[*port]),
            }
        }
    }
}

#[inline(always)]
fn add(run: &mut Run<'_>, graph: &Graph, index: &Index, nodes: &[u32], hold: Hold) {
    match *index {
        Index::Slot { column, port } => run.add_to_slot(column, Tag::None, nodes[port], hold),
        Index::List { column, link, port } => run.add_to_list(column, link, nodes[port], hold),
        Index::Label { cursor, link } => run.add_to_label(cursor, link, hold),
        Index::Table { table, link, ref ports } => add_to_table(run, graph, (table, link), ports, nodes, hold),
    }
}

#[inline(never)]
fn add_turned(run: &mut Run<'_>, graph: &Graph, index: &Index, nodes: &[u32], edge: u32) {
    add(run, graph, index, &[nodes[1], nodes[0]], Hold { edge, turned: true });
}

#[inline(never)]
fn add_to_table(
    run: &mut Run<'_>,
    graph: &Graph,
    (table, link): (usize, usize),
    ports: &[usize],
    nodes: &[u32],
    hold: Hold,
) {
    let has_key = |other: Hold| {
        let node_at = ends(graph, nodes.len(), other);
        ports.iter().all(|&port| node_at(port) == nodes[port])
    };
    run.add_to_table(table, link, run.hash(ports.iter().map(|&port| nodes[port])), has_key, hold);
}

/// The node at each port of an edge of this arity, as it is held.
#[inline(always)]
pub(super) fn ends(graph: &Graph, arity: usize, hold: Hold) -> impl Fn(usize) -> u32 {
    let nodes = graph.numbers(&graph.rows[hold.edge as usize], arity);
    move |port| nodes[port ^ usize::from(hold.turned)]
}
