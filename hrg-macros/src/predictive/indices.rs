//! The code that fills a plan's indices, and the constants for its start nodes.

use super::names::{checks, edge_pattern, hashed, node, number, orient, pattern_of_ports, start_checks};
use crate::context::{Context, InputTypes};
use hrg_analysis::grammar::TerminalId;
use hrg_analysis::predictive::plan::{Entry, Index, Layout, Pass, Plan, Table};
use hrg_runtime::predictive::MARKED_LABELS;
use proc_macro2::TokenStream;

/// The checks of each start node.
pub fn start_checks_of(plan: &Plan) -> TokenStream {
    let names = (0..plan.start_nodes.len()).map(start_checks);
    let checks = plan.start_nodes.iter().map(|node| checks(&node.checks));
    code! { #(const #names: &[rt::predictive::Check] = #checks;)* }
}

/// `VOCABULARY`, for messages.
pub fn vocabulary(plan: &Plan) -> TokenStream {
    let names = (0..plan.start_nodes.len()).map(start_checks);
    let descriptions = plan.start_nodes.iter().map(|node| &*node.description);
    code! {
        const VOCABULARY: rt::predictive::Vocabulary<'static> = rt::predictive::Vocabulary {
            labels: LABELS,
            start_nodes: &[#(
                rt::predictive::StartNode { description: rt::Cow::Borrowed(#descriptions), checks: rt::Cow::Borrowed(#names) }
            ),*],
        };
    }
}

/// `fn index(indices, graph)`, which gives the `Run` for a graph.
pub fn index(context: &Context<'_>, plan: &Plan) -> TokenStream {
    let Layout { columns, links, cursors } = plan.layout;
    let table_keys = plan.tables.iter().map(|&Table { label, keys_per_edge }| {
        let pattern = edge_pattern(context, label);
        code!(#keys_per_edge * edges.iter().filter(|edge| matches!(edge, #pattern)).count())
    });
    let mut is_marked = vec![false; context.grammar.terminals.len()];
    plan.lookups.iter().for_each(|lookup| is_marked[lookup.label.index()] |= lookup.needs_only_mark());
    let passes = plan.passes.iter().map(|each| pass(context, plan, each, &is_marked));
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    code! {
        #[inline(always)]
        fn index<'__run, #parameters>(indices: &'__run mut rt::predictive::Indices, graph: &#graph) -> Result<Run<'__run>, rt::ParseError> #bounds {
            let edges = graph.edges();
            rt::error::check_size(graph.node_count(), edges.len())?;
            let layout = rt::predictive::Layout { columns: #columns, links: #links, cursors: #cursors };
            let mut run = Run::new(indices, layout, graph.node_count(), edges, &[#(#table_keys),*]);
            #(#passes)*
            Ok(run)
        }
    }
}

/// `is_marked` tells for each terminal whether some lookup takes its label from the marks.
fn pass(context: &Context<'_>, plan: &Plan, pass: &Pass, is_marked: &[bool]) -> TokenStream {
    // Labels that are entered alike share an arm, which spares a branch that the processor could not predict.
    let mut groups: Vec<Vec<TerminalId>> = Vec::new();
    let treatment = |label: TerminalId| {
        (&pass.entries[label.index()], context.grammar.terminals[label].undirected, label.0 < MARKED_LABELS)
    };
    for label in (0..pass.entries.len()).map(TerminalId::new).filter(|label| !pass.entries[label.index()].is_empty()) {
        match groups.iter_mut().find(|group| treatment(group[0]) == treatment(label)) {
            Some(group) => group.push(label),
            None => groups.push(vec![label]),
        }
    }
    let arms = groups.iter().map(|group| {
        let ports = group.iter().map(|&label| context.grammar.terminals[label].arity).min().unwrap_or(0);
        let patterns = group.iter().map(|&label| pattern_of_ports(context, label, ports));
        let entries = pass.entries[group[0].index()].iter().map(|each| entry(context, plan, group[0], each));
        let is_marked = group.iter().any(|label| is_marked[label.index()]);
        let mark = is_marked.then(|| code! { run.marks.mark_label(hold.edge, label); });
        code! { #(#patterns)|* => { #mark #(#entries)* } }
    });
    let reverse = pass.backwards.then(|| code!(.rev()));
    code! {
        for (edge, value) in edges.iter().enumerate()#reverse {
            let hold = Hold { edge: edge as u32, turned: false };
            let label = rt::graph::Terminal::label(value);
            match *value { #(#arms)* _ => {} }
        }
    }
}

fn entry(context: &Context<'_>, plan: &Plan, label: TerminalId, entry: &Entry) -> TokenStream {
    match entry {
        Entry::Add(index) => add(context, plan, label, index),
        Entry::AddTurned(index) => {
            let orient = orient(context, label);
            let add = add(context, plan, label, index);
            code! { { let hold = Hold { turned: true, ..hold }; #orient #add } }
        }
        Entry::Count { column, port } => {
            let column = number(*column);
            let node = node(*port);
            code! { run.add_to_count(#column, #node); }
        }
    }
}

fn add(context: &Context<'_>, plan: &Plan, label: TerminalId, index: &Index) -> TokenStream {
    match *index {
        Index::Slot { column, port } => {
            let node = node(port);
            let tag = if plan.is_tagged(column) { code!(Tag::Of(label)) } else { code!(Tag::None) };
            code! { run.add_to_slot(#column, #tag, #node, hold); }
        }
        Index::List { column, link, port } => {
            let node = node(port);
            code! { run.add_to_list(#column, #link, #node, hold); }
        }
        Index::Label { cursor, link } => code! { run.add_to_label(#cursor, #link, hold); },
        Index::Table { table, link, ref ports } => {
            let nodes = ports.iter().map(|&port| node(port));
            let hashed = hashed(context, label, ports);
            code! { let key = [#(#nodes),*]; run.add_to_table(#table, #link, #hashed, hold); }
        }
    }
}
