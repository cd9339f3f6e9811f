//! Takes a DOT graph apart into its top-level clusters.
//!
//! A cluster has the nodes that it mentions and the edges that are written in it. An edge that is written outside of
//! all clusters goes to the first that has its tail, if that has its head too.

use hashbrown::HashMap;
use hrg_runtime::NodeId;
use hrg_runtime::error::counted;

use super::allowance::Allowance;
use super::scopes::{ClusterPart, Scopes};
use crate::input::Malformed;
use crate::model::{Draft, List};

/// A cluster, by its position among the results.
#[derive(Clone, Copy)]
struct ClusterId(usize);

#[derive(Default)]
struct Cluster {
    draft: Draft,
    /// For lists of attributes in the whole graph, their copies here.
    lists: HashMap<List, List>,
}

struct Copier<'a> {
    whole: &'a Draft,
    allowance: &'a mut Allowance,
    clusters: Vec<Cluster>,
}

/// The clusters of a graph that has some.
pub fn split(whole: &Draft, scopes: &Scopes<'_>, allowance: &mut Allowance) -> Result<Vec<Draft>, Malformed> {
    let mut copier = Copier { whole, allowance, clusters: Vec::new() };
    let mut ids: HashMap<usize, ClusterId> = HashMap::new();
    let mut homes: Vec<Option<ClusterId>> = vec![None; whole.elements.nodes.len()];
    for ClusterPart { cluster, name, mentions, .. } in &scopes.clusters {
        let id = *ids.entry(*cluster).or_insert_with(|| {
            let draft = Draft { name: name.clone(), offset: *cluster, ..Draft::default() };
            copier.clusters.push(Cluster { draft, ..Cluster::default() });
            ClusterId(copier.clusters.len() - 1)
        });
        for &node in &scopes.mentions[mentions.clone()] {
            homes[node.index()].get_or_insert(id);
            copier.node(id, node)?;
        }
    }
    let lone = whole.elements.nodes.iter().zip(&homes).filter(|(_, home)| home.is_none());
    let mut left_out: Vec<u32> = lone.map(|(mark, _)| mark.offset).collect();
    let lone_nodes = left_out.len();
    for (edge, mark) in whole.elements.edges.iter().enumerate() {
        let offset = mark.offset as usize;
        // A cluster that is the tail of an edge has the edge's offset, but the edge is not written in it.
        let before = &scopes.clusters[..scopes.clusters.partition_point(|part| part.extent.start < offset)];
        let written_in = before.last().filter(|part| offset < part.extent.end).map(|part| ids[&part.cluster]);
        let home = written_in.or(homes[whole.elements.ends(edge)[0].index()]);
        if !home.map_or(Ok(false), |id| copier.edge(id, edge))? {
            left_out.push(mark.offset);
        }
    }
    let mut drafts: Vec<Draft> = copier.clusters.into_iter().map(|cluster| cluster.draft).collect();
    if let Some(&first) = left_out.iter().min() {
        let nodes = counted(lone_nodes, "node");
        let edges = counted(left_out.len() - lone_nodes, "edge");
        let message = format!("what lies in no cluster is left out: {nodes} and {edges}, of which this is the first");
        drafts[0].warnings.push(Malformed::new(first as usize, message));
    }
    Ok(drafts)
}

impl Copier<'_> {
    fn node(&mut self, id: ClusterId, node: NodeId) -> Result<(), Malformed> {
        let mark = self.whole.elements.nodes[node.index()];
        let attributes = self.list(id, mark.attributes)?;
        let name = self.whole.names.names().get(node.index()).unwrap_or_default();
        self.clusters[id.0].draft.node(name, attributes, mark.offset as usize);
        Ok(())
    }

    /// Copies an edge if the cluster has its ends, and says whether it has.
    fn edge(&mut self, id: ClusterId, edge: usize) -> Result<bool, Malformed> {
        let mark = self.whole.elements.edges[edge];
        let mut ends = Vec::with_capacity(2);
        for node in self.whole.elements.ends(edge) {
            let name = self.whole.names.names().get(node.index()).unwrap_or_default();
            self.allowance.spend_on(name, mark.offset as usize)?;
            let Some(copy) = self.clusters[id.0].draft.names.find(name) else { return Ok(false) };
            ends.push(NodeId::new(copy as usize));
        }
        let attributes = self.list(id, mark.attributes)?;
        self.clusters[id.0].draft.elements.add_edge(attributes, &ends, mark.offset as usize);
        Ok(true)
    }

    fn list(&mut self, id: ClusterId, list: List) -> Result<List, Malformed> {
        let Cluster { draft, lists } = &mut self.clusters[id.0];
        let mut lacking = Vec::new();
        let mut copy = List::default();
        for (tail, pair) in self.whole.elements.attributes.tails(list) {
            if let Some(&known) = lists.get(&tail) {
                copy = known;
                break;
            }
            lacking.push((tail, pair));
        }
        for (tail, [name, value]) in lacking.into_iter().rev() {
            self.allowance.spend(1, draft.offset)?;
            [name, value].iter().try_for_each(|text| self.allowance.spend_on(text, draft.offset))?;
            copy = draft.elements.attributes.with(copy, name, value);
            lists.insert(tail, copy);
        }
        Ok(copy)
    }
}
