//! The code that builds a plan's indices, and a function for each of its lookups.

use super::number;
use crate::edges::{local, variant};
use crate::module::{Context, InputTypes};
use hrg_analysis::predictive::plan::{Entry, Index, Lookup, LookupId, Plan, Want};
use proc_macro2::{Ident, TokenStream};

/// Beyond this many blocks, the compiler is left to decide what to inline.
const SMALL_MACHINE: usize = 200;

/// The name of a lookup's function. The families are numbered on from the lookups.
pub fn finder(lookup: usize) -> Ident {
    local("find", lookup)
}

/// The name of a start node's checks.
pub fn start_checks(node: usize) -> Ident {
    local("START", node)
}

/// `index`, `VOCABULARY`, and what the machines call.
pub fn support(context: &Context<'_>, plan: &Plan, families: &[Vec<LookupId>], blocks: usize) -> TokenStream {
    let inline = if blocks <= SMALL_MACHINE {
        code!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        code!(#[inline])
    };
    let families = families.iter().map(|family| family.iter().map(|&lookup| &plan.lookups[lookup]).collect());
    let all = plan.lookups.iter().map(|lookup| vec![lookup]).chain(families);
    let finders = all.enumerate().map(|(id, lookups)| find(context, &finder(id), &lookups));
    let (checks, start_nodes): (Vec<_>, Vec<_>) = (plan.start_nodes.iter().enumerate())
        .map(|(index, node)| {
            let (name, description) = (start_checks(index), &*node.description);
            let checks = node.checks.iter().map(|check| {
                let (column, allowed, last) = (check.column, check.allowed, check.last);
                code! { rt::predictive::Check { column: #column, allowed: #allowed, last: #last } }
            });
            (
                code! { const #name: &[rt::predictive::Check] = &[#(#checks),*]; },
                code! { rt::predictive::StartNode { description: rt::Cow::Borrowed(#description), checks: rt::Cow::Borrowed(#name) } },
            )
        })
        .unzip();
    let index = index(context, plan);
    code! {
        #(#checks)*
        const VOCABULARY: rt::predictive::Vocabulary<'static> = rt::predictive::Vocabulary {
            labels: LABELS,
            start_nodes: &[#(#start_nodes),*],
        };

        #[inline(always)]
        #index
        #(#inline #finders)*
    }
}

/// The pattern for a terminal's edges, which binds `n0`, `n1`, … as `NodeId`s.
fn edge_pattern(context: &Context<'_>, label: usize) -> TokenStream {
    let terminal = &context.grammar.terminals[label];
    let (name, nodes) = (variant(context, terminal), (0..terminal.arity).map(|port| local("n", port)));
    code!(Edge::#name(#(#nodes,)* ..))
}

fn node(port: usize) -> TokenStream {
    let name = local("n", port);
    code!(rt::ids::number(#name))
}

/// The hash of a key, and a closure that tells whether an edge has it, as two arguments.
fn hashed(context: &Context<'_>, label: usize, ports: &[usize]) -> TokenStream {
    let (pattern, nodes) = (edge_pattern(context, label), ports.iter().map(|&port| node(port)));
    code! { run.hash(key), |other| matches!(edges[other as usize], #pattern if [#(#nodes),*] == key) }
}

fn index(context: &Context<'_>, plan: &Plan) -> TokenStream {
    let (columns, links, cursors, tables) =
        (plan.layout.columns, plan.layout.links, plan.layout.cursors, plan.layout.tables);
    let prepare =
        plan.entries.iter().enumerate().flat_map(|(label, entries)| entries.iter().map(move |entry| (label, entry)));
    let prepare = prepare.filter_map(|(label, entry)| {
        let (Index::Table { table, .. }, pattern) = (&entry.index, edge_pattern(context, label)) else { return None };
        Some(code! { run.prepare_table(#table, edges.iter().filter(|edge| matches!(edge, #pattern)).count()); })
    });
    // Each edge goes to the front of its lists, so the pass that should leave the oldest there runs backwards.
    let passes = [false, true].into_iter().filter_map(|newest_first| {
        let arms = plan.entries.iter().enumerate().filter_map(|(label, entries)| {
            let entries = entries.iter().filter(|entry| entry.newest_first == newest_first);
            let (pattern, adds) =
                (edge_pattern(context, label), entries.map(|entry| add(context, label, entry)).collect::<Vec<_>>());
            (!adds.is_empty()).then(|| code! { #pattern => { #(#adds)* } })
        });
        let (arms, reverse) = (arms.collect::<Vec<_>>(), (!newest_first).then(|| code!(.rev())));
        (!arms.is_empty()).then(|| {
            code! {
                for (edge, value) in edges.iter().enumerate()#reverse {
                    let edge = edge as u32;
                    match *value { #(#arms)* _ => {} }
                }
            }
        })
    });
    let InputTypes { parameters, bounds, graph, .. } = context.input_types();
    code! {
        fn index<'__run, #parameters>(indices: &'__run mut rt::predictive::Indices, graph: &#graph) -> Result<Run<'__run>, rt::ParseError> #bounds {
            let edges = graph.edges();
            rt::error::check_size(graph.node_count(), edges.len())?;
            let layout = rt::predictive::Layout { columns: #columns, links: #links, cursors: #cursors, tables: #tables };
            let mut run = Run::new(indices, layout, graph.node_count(), edges.len());
            #(#prepare)*
            #(#passes)*
            Ok(run)
        }
    }
}

fn add(context: &Context<'_>, label: usize, entry: &Entry) -> TokenStream {
    match entry.index {
        Index::Slot { column, port } => {
            let node = node(port);
            code! { run.add_to_slot(#column, #node, edge); }
        }
        Index::Count { column, port } => {
            let node = node(port);
            code! { run.add_to_count(#column, #node); }
        }
        Index::List { column, link, port } => {
            let node = node(port);
            code! { run.add_to_list(#column, #link, #node, edge); }
        }
        Index::Label { cursor, link } => code! { run.add_to_label(#cursor, #link, edge); },
        Index::Table { table, link, ref ports } => {
            let (nodes, hashed) = (ports.iter().map(|&port| node(port)), hashed(context, label, ports));
            code! { let key = [#(#nodes),*]; run.add_to_table(#table, #link, #hashed, edge); }
        }
    }
}

/// `fn find0(run, edges, keys, take, new)` gives an edge and puts its new nodes in `new`. With `take` it reads the edge.
/// That of a family also takes the label that the edge must have, if any.
fn find(context: &Context<'_>, name: &Ident, family: &[&Lookup]) -> TokenStream {
    let lookup = family[0];
    let (label, keys) = (lookup.label.index(), number(lookup.key_at(lookup.wants.len())));
    let compared = lookup.unchecked_keys().map(|(port, key)| (node(port), code!(key[#key])));
    let loops = (0..lookup.wants.len())
        .filter(|&port| matches!(lookup.wants[port], Want::New(_)) && lookup.first_like(port) < port);
    let equal = compared.chain(loops.map(|port| (node(port), node(lookup.first_like(port)))));
    let (parameter, has_label) = (family.len() > 1)
        .then(|| (code!(label: Option<u32>), code!(label.is_none_or(|label| label == label_of(edges, edge)))))
        .unzip();
    // Not a guard of the pattern, which would be compiled once for each label, behind a branch.
    let tests = equal.map(|(left, right)| code!(#left == #right)).chain(has_label);
    let (patterns, new) = (
        family.iter().map(|lookup| edge_pattern(context, lookup.label.index())),
        lookup.new_ports().map(node).collect::<Vec<_>>(),
    );
    let search = match lookup.index {
        Index::Slot { column, port } | Index::Count { column, port } => {
            let key = lookup.key_at(port);
            code!(run.in_slot(#column, key[#key], fits))
        }
        Index::List { column, link, .. } => code!(run.in_list(#column, #link, key[0], take, fits)),
        Index::Label { cursor, link } => code!(run.in_label(#cursor, #link, take, fits)),
        Index::Table { table, link, ref ports } => {
            let hashed = hashed(context, label, ports);
            code!(run.in_table(#table, #link, #hashed, take, fits))
        }
    };
    let count = number(new.len());
    let InputTypes { parameters, bounds, edge: edge_type, .. } = context.input_types();
    code! {
        fn #name<#parameters>(run: &mut Run<'_>, edges: &[#edge_type], key: [u32; #keys], take: bool, new: &mut [u32; #count], #parameter) -> Option<u32> #bounds {
            let fits = |marks: &rt::predictive::Marks<'_>, edge: u32| match edges.get(edge as usize) {
                Some(#(&#patterns)|*) => {
                    *new = [#(#new),*];
                    #(#tests &&)* marks.admits(edge, *new)
                }
                _ => false,
            };
            let edge = #search?;
            if take {
                run.read(edge, *new);
            }
            Some(edge)
        }
    }
}
