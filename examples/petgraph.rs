//! Adds up a directory tree that is kept in petgraph, and finds the link that spoils it.
//!
//! Run it with `cargo run --example petgraph`. Your own crate needs the feature `petgraph`.

use hrg::petgraph::{Converted, Origin};
use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};

hrg::hr_grammar! {
    /// Directory trees.
    grammar disk;

    terminal file(_): u64;

    Disk(): u64 -> root(x) total:Entry(x) => { total };

    Entry(x): u64 -> #[name(File)] size:file(x) => { *size }
        | #[name(Directory)] dir(x) sizes:(holds(x, y) size:Entry(y) => { size })* => { sizes.iter().sum() };
}

/// A directory has no size of its own.
struct Entry {
    name: &'static str,
    size: Option<u64>,
}

fn convert(tree: &DiGraph<Entry, ()>, root: NodeIndex) -> Converted<disk::Edge, NodeIndex, EdgeIndex> {
    Converted::with_node_edges(
        tree,
        |(index, entry), node| {
            let kind = entry.size.map_or(disk::Edge::Dir(node), |size| disk::Edge::File(node, size));
            [kind].into_iter().chain((index == root).then_some(disk::Edge::Root(node)))
        },
        |_, parent, child| disk::Edge::Holds(parent, child),
    )
}

fn main() -> Result<(), hrg::ParseError> {
    let mut tree = DiGraph::new();
    let [home, music, notes, song] = [("home", None), ("music", None), ("notes", Some(120)), ("song", Some(4000))]
        .map(|(name, size)| tree.add_node(Entry { name, size }));
    for (parent, child) in [(home, music), (home, notes), (music, song)] {
        tree.add_edge(parent, child, ());
    }

    let converted = convert(&tree, home);
    println!("{} bytes in all", disk::parse(converted.graph())?);
    for step in disk::derive(converted.graph())?.steps() {
        if let Some(index) = step.nodes().next().and_then(|node| converted.node(node)) {
            println!("{:?} at {}", step.rule(), tree[index].name);
        }
    }

    // With a link back to the root, it is no longer a tree.
    tree.add_edge(music, home, ());
    let converted = convert(&tree, home);
    if let Err(error) = disk::parse(converted.graph()) {
        println!("not a tree: {error}");
        for &edge in error.edges() {
            if let Some(Origin::Edge(index)) = converted.edge(edge)
                && let Some((parent, child)) = tree.edge_endpoints(index)
            {
                println!("remove the link from {} to {}", tree[parent].name, tree[child].name);
            }
        }
    }
    Ok(())
}
