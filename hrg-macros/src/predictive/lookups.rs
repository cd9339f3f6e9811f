//! A function for each lookup of a plan.

use super::names::{checks, edge_pattern, finder, hashed, node, number, orient};
use crate::context::{Context, InputTypes};
use hrg_analysis::predictive::plan::{Index, Lookup, LookupId, Plan, Test};
use proc_macro2::{Ident, TokenStream};

/// Beyond this many blocks, the compiler is left to decide what to inline.
const SMALL_MACHINE: usize = 200;
/// With more columns than this, most prefetches at a node would be for edges that it does not have.
const FEW_COLUMNS: usize = 2;

/// The functions of all lookups and families, for a machine with this many blocks.
pub fn finders(context: &Context<'_>, plan: &Plan, families: &[Vec<LookupId>], blocks: usize) -> TokenStream {
    let inline = if blocks <= SMALL_MACHINE {
        code!(#[cfg_attr(not(debug_assertions), inline(always))])
    } else {
        code!(#[inline])
    };
    let families = families.iter().map(|family| family.iter().map(|&lookup| &plan.lookups[lookup]).collect());
    let all = plan.lookups.iter().map(|lookup| vec![lookup]).chain(families);
    let finders = all.enumerate().map(|(id, lookups)| find(context, plan, &finder(id), &lookups));
    code!(#(#inline #finders)*)
}

/// `fn find0(run, edges, keys, take, new)` gives an edge and puts its new nodes in `new`. With `take` it reads the edge.
/// That of a family also takes the label that the edge must have, if any.
fn find(context: &Context<'_>, plan: &Plan, name: &Ident, family: &[&Lookup]) -> TokenStream {
    let lookup = family[0];
    let is_family = family.len() > 1;
    let parameter = is_family.then(|| code!(label: Option<u32>));
    // Not a guard of the pattern, which would be compiled once for each label, behind a branch.
    let has_label = is_family.then(|| code!(label.is_none_or(|label| label == label_of(edges, hold.edge))));
    let tests = has_label.into_iter().chain(lookup.tests.iter().map(test));
    let patterns = family.iter().flat_map(|lookup| lookup.labels()).map(|label| edge_pattern(context, label));
    let orient = orient(context, lookup.label);
    let new = lookup.new_ports.iter().map(|&port| node(port));
    let search = search(context, plan, family);
    let Lookup { undirected, only_front, .. } = lookup;
    let keys = number(lookup.keys());
    let count = number(lookup.new_ports.len());
    let InputTypes { parameters, bounds, edge, .. } = context.input_types();
    let label = lookup.label.0;
    let prefetches = prefetches(plan, lookup);
    let fits = if lookup.needs_only_mark() && !is_family {
        code!(marks.is_unread_with(hold.edge, #label))
    } else {
        code! {
            match edges.get(hold.edge as usize) {
                Some(#(&#patterns)|*) => {
                    #orient
                    *new = [#(#new),*];
                    #(#tests)&&*
                }
                _ => false,
            }
        }
    };
    code! {
        fn #name<#parameters>(run: &mut Run<'_>, edges: &[#edge], key: [u32; #keys], take: bool, new: &mut [u32; #count], #parameter) -> Option<u32> #bounds {
            let fits = |marks: &Marks<'_>, hold: Hold| #fits;
            let seek = Seek { undirected: #undirected, take, only_front: #only_front };
            let edge = #search?.edge;
            if take {
                run.read(edge, *new);
                #prefetches
            }
            Some(edge)
        }
    }
}

/// While the parser goes on at an edge's first new node, the edges at its other ones can be on their way.
fn prefetches(plan: &Plan, lookup: &Lookup) -> TokenStream {
    if plan.layout.columns > FEW_COLUMNS {
        return code!();
    }
    let columns = |nth: usize| (0..plan.layout.columns).map(move |column| code!(run.prefetch(#column, new[#nth]);));
    (1..lookup.new_ports.len()).flat_map(columns).collect()
}

fn test(test: &Test) -> TokenStream {
    match *test {
        Test::Key { port, key } => {
            let node = node(port);
            code!(#node == key[#key])
        }
        Test::Same(first, second) => {
            let [first, second] = [first, second].map(node);
            code!(#first == #second)
        }
        Test::Differ(first, second) => {
            let [first, second] = [first, second].map(node);
            code!(#first != #second)
        }
        Test::New(port) => {
            let node = node(port);
            code!(marks.is_new(#node))
        }
        Test::Unread => code!(marks.is_unread(hold.edge)),
        Test::Guard { port, checks: ref all } => {
            let node = node(port);
            let checks = checks(all);
            code!(marks.has_looks(#node, #checks))
        }
    }
}

fn search(context: &Context<'_>, plan: &Plan, family: &[&Lookup]) -> TokenStream {
    let lookup = family[0];
    let keys = lookup.index_keys.iter().map(|key| code!(key[#key]));
    match lookup.index {
        Index::Slot { column, .. } => {
            let label = lookup.label.0;
            let tag = match family {
                _ if !plan.is_tagged(column) => code!(Tag::None),
                [_] => code!(Tag::Of(#label)),
                _ => code!(Tag::Any),
            };
            code!(run.in_slot(#column, #tag, #(#keys)*, seek, fits))
        }
        Index::List { column, link, .. } => code!(run.in_list(#column, #link, #(#keys)*, seek, fits)),
        Index::Label { cursor, link } => code!(run.in_label(#cursor, #link, seek, fits)),
        // A table is asked by all keys.
        Index::Table { table, link, ref ports } => {
            let hashed = hashed(context, lookup.label, ports);
            code!(run.in_table(#table, #link, #hashed, seek, fits))
        }
    }
}
