//! Puts small bridges together into the bridges of some nodes.
//!
//! This is the usual reduction of a series-parallel graph. Any other node that has one neighbour becomes a pendant of
//! that, one that has two joins its arcs in series, and arcs between the same nodes are bundled. What remains is rigid.

use super::bridges::{Bridge, Bridges, Bundle, Link, LinkId};
use super::network::{Node, StickId};
use alloc::{vec, vec::Vec};
use core::mem::take;
use hashbrown::HashMap;
use hrg_tables::general::split::MAX_NODES;

hrg_tables::ids! {
    /// The nodes that stay come first.
    VertexId;
    /// An arc.
    ArcId;
}

/// A node, for the time of one reduction.
struct Vertex {
    node: Node,
    /// Also those that are gone.
    arcs: Vec<ArcId>,
    degree: u32,
    pendants: Vec<Bridge>,
    is_gone: bool,
}

/// All that lies between two vertices.
struct Arc {
    ends: [VertexId; 2],
    content: Content,
    is_gone: bool,
}

enum Content {
    Parallel(Vec<Bridge>),
    /// An arc from each end to the vertex between them. The links are written only once the chain has stopped growing.
    Series([ArcId; 2], VertexId),
}

#[derive(Default)]
pub(super) struct Reduction {
    /// By node.
    vertex_of: Vec<VertexId>,
    vertices: Vec<Vertex>,
    arcs: Vec<Arc>,
    between: HashMap<[VertexId; 2], ArcId>,
    /// A bridge is known by its ends and any one stick. It keeps its first form, so that goals are not solved twice.
    known: HashMap<([Node; MAX_NODES], StickId), Bridge>,
}

impl Arc {
    fn other(&self, vertex: VertexId) -> VertexId {
        self.ends[usize::from(self.ends[0] == vertex)]
    }
}

impl Reduction {
    pub fn bytes(&self) -> usize {
        self.known.len() * size_of::<([Node; MAX_NODES], StickId, Bridge)>()
    }

    /// Replaces some bridges, none of them rigid, by the bridges that they make up at the nodes that `stay`.
    pub fn reduce(&mut self, bridges: &mut Bridges, list: &mut Vec<Bridge>, stay: &[Node]) {
        self.vertex_of.resize(bridges.network.node_count(), VertexId::NONE);
        for &node in stay {
            self.vertex(node);
        }
        list.retain(|&bridge| {
            let is_done = bridges.ends(bridge).all(|end| stay.contains(&end.node));
            if !is_done {
                self.add(bridges, bridge);
            }
            is_done
        });
        self.eliminate(bridges, stay.len());
        let new = list.len();
        self.collect(bridges, stay, list);
        for bridge in &mut list[new..] {
            *bridge = self.first_form(bridges, *bridge);
        }
        for vertex in self.vertices.drain(..) {
            self.vertex_of[vertex.node.index()] = VertexId::NONE;
        }
        self.arcs.clear();
        // Clearing would take as long as the largest reduction so far.
        if !self.between.is_empty() {
            self.between = HashMap::new();
        }
    }

    fn vertex(&mut self, node: Node) -> VertexId {
        if self.vertex_of[node.index()] == VertexId::NONE {
            self.vertex_of[node.index()] = VertexId::new(self.vertices.len());
            self.vertices.push(Vertex { node, arcs: Vec::new(), degree: 0, pendants: Vec::new(), is_gone: false });
        }
        self.vertex_of[node.index()]
    }

    fn add(&mut self, bridges: &Bridges, bridge: Bridge) {
        let mut ends = [VertexId::NONE; 2];
        bridges.ends(bridge).zip(&mut ends).for_each(|(end, vertex)| *vertex = self.vertex(end.node));
        if ends[1] == VertexId::NONE {
            return self.vertices[ends[0].index()].pendants.push(bridge);
        }
        let arc = self.arc_between(ends).unwrap_or_else(|| self.add_arc(ends, Content::Parallel(Vec::new())));
        if let Content::Parallel(members) = &mut self.arcs[arc.index()].content {
            members.push(bridge);
        }
    }

    fn arc_between(&self, [a, b]: [VertexId; 2]) -> Option<ArcId> {
        self.between.get(&[a.min(b), a.max(b)]).copied()
    }

    fn add_arc(&mut self, ends @ [a, b]: [VertexId; 2], content: Content) -> ArcId {
        let id = ArcId::new(self.arcs.len());
        self.arcs.push(Arc { ends, content, is_gone: false });
        self.between.insert([a.min(b), a.max(b)], id);
        for vertex in ends {
            self.vertices[vertex.index()].arcs.push(id);
            self.vertices[vertex.index()].degree += 1;
        }
        id
    }

    /// Takes out the vertices from `first` on that have one or two neighbours. Leaves go first, so a tree has no chain.
    fn eliminate(&mut self, bridges: &mut Bridges, first: usize) {
        let mut waiting = [Vec::new(), Vec::new()];
        let note = |waiting: &mut [Vec<VertexId>; 2], vertices: &[Vertex], id: VertexId| {
            if let (degree @ (1 | 2), true) = (vertices[id.index()].degree, id.index() >= first) {
                waiting[degree as usize - 1].push(id);
            }
        };
        (first..self.vertices.len()).for_each(|id| note(&mut waiting, &self.vertices, VertexId::new(id)));
        while let Some(id) = waiting[0].pop().or_else(|| waiting[1].pop()) {
            let vertex = &mut self.vertices[id.index()];
            if core::mem::replace(&mut vertex.is_gone, true) {
                continue;
            }
            let mut arcs = take(&mut vertex.arcs);
            arcs.retain(|arc| !self.arcs[arc.index()].is_gone);
            for arc in &arcs {
                self.arcs[arc.index()].is_gone = true;
                self.vertices[self.arcs[arc.index()].other(id).index()].degree -= 1;
            }
            match arcs[..] {
                [only] => self.hang(bridges, only, id),
                [first, second] => self.join(bridges, [first, second], id),
                _ => unreachable!("degrees only fall, and every vertex is connected to one that stays"),
            }
            arcs.iter().for_each(|arc| note(&mut waiting, &self.vertices, self.arcs[arc.index()].other(id)));
        }
    }

    fn hang(&mut self, bridges: &mut Bridges, arc: ArcId, leaf: VertexId) {
        let anchor = self.arcs[arc.index()].other(leaf);
        let across = self.take_members(bridges, arc);
        let pendants = bridges.bundle(&self.vertices[leaf.index()].pendants);
        self.vertices[anchor.index()].pendants.push(Bridge::Hanging(bridges.next_link()));
        self.write_link(bridges, [anchor, leaf], &across, pendants);
    }

    fn join(&mut self, bridges: &mut Bridges, arcs: [ArcId; 2], middle: VertexId) {
        let ends = arcs.map(|arc| self.arcs[arc.index()].other(middle));
        let Some(beside) = self.arc_between(ends) else {
            self.add_arc(ends, Content::Series(arcs, middle));
            return;
        };
        let mut members = self.take_members(bridges, beside);
        members.push(self.write_chain(bridges, ends[0], arcs, middle));
        self.arcs[beside.index()].content = Content::Parallel(members);
    }

    fn take_members(&mut self, bridges: &mut Bridges, id: ArcId) -> Vec<Bridge> {
        let arc = &mut self.arcs[id.index()];
        let start = arc.ends[0];
        match core::mem::replace(&mut arc.content, Content::Parallel(Vec::new())) {
            Content::Parallel(members) => members,
            Content::Series(arcs, middle) => vec![self.write_chain(bridges, start, arcs, middle)],
        }
    }

    fn write_chain(&self, bridges: &mut Bridges, start: VertexId, arcs: [ArcId; 2], middle: VertexId) -> Bridge {
        let from = bridges.next_link();
        // The arcs still to write, last first, each with the vertex at which the chain enters it.
        let mut pending = vec![(arcs[1], middle), (arcs[0], start)];
        while let Some((id, near)) = pending.pop() {
            let arc = &self.arcs[id.index()];
            let members = match arc.content {
                Content::Parallel(ref members) => members,
                Content::Series(halves, middle) => {
                    let first = usize::from(arc.ends[0] != near);
                    pending.extend([(halves[1 - first], middle), (halves[first], near)]);
                    continue;
                }
            };
            let far = arc.other(near);
            let pendants = bridges.bundle(if pending.is_empty() { &[] } else { &self.vertices[far.index()].pendants });
            match members[..] {
                [Bridge::Chain { from, to }] => splice(bridges, from, to, self.vertices[near.index()].node, pendants),
                _ => self.write_link(bridges, [near, far], members, pendants),
            }
        }
        Bridge::Chain { from, to: bridges.next_link() }
    }

    fn write_link(&self, bridges: &mut Bridges, ends: [VertexId; 2], members: &[Bridge], pendants: Bundle) {
        let [near, far] = ends.map(|vertex| bridges.end_at(self.vertices[vertex.index()].node, members));
        let across = bridges.bundle(members);
        bridges.add_link(Link { near, far, across, pendants });
    }

    /// Adds what is left to the list.
    fn collect(&mut self, bridges: &mut Bridges, stay: &[Node], list: &mut Vec<Bridge>) {
        for start in stay.len()..self.vertices.len() {
            let mut members = Vec::new();
            let mut pending = Vec::new();
            let mut next = Some(VertexId::new(start));
            while let Some(id) = next {
                if id.index() >= stay.len() && !core::mem::replace(&mut self.vertices[id.index()].is_gone, true) {
                    self.take_all_at(bridges, id, &mut members, &mut pending);
                }
                next = pending.pop();
            }
            if !members.is_empty() {
                list.push(bridges.add_rigid(&members, stay));
            }
        }
        for id in 0..stay.len() {
            self.take_all_at(bridges, VertexId::new(id), list, &mut Vec::new());
        }
    }

    fn take_all_at(
        &mut self,
        bridges: &mut Bridges,
        id: VertexId,
        out: &mut Vec<Bridge>,
        neighbours: &mut Vec<VertexId>,
    ) {
        out.append(&mut self.vertices[id.index()].pendants);
        for arc in take(&mut self.vertices[id.index()].arcs) {
            if !core::mem::replace(&mut self.arcs[arc.index()].is_gone, true) {
                out.append(&mut self.take_members(bridges, arc));
                neighbours.push(self.arcs[arc.index()].other(id));
            }
        }
    }

    fn first_form(&mut self, bridges: &Bridges, bridge: Bridge) -> Bridge {
        let mut nodes = [Node::NONE; MAX_NODES];
        let mut stick = StickId::NONE;
        for (end, node) in bridges.ends(bridge).zip(&mut nodes) {
            *node = end.node;
            stick = stick.min(end.first);
        }
        nodes.sort_unstable();
        *self.known.entry((nodes, stick)).or_insert(bridge)
    }
}

/// Copies the links of a chain, beginning at its end `start`. The other end has these pendants.
fn splice(bridges: &mut Bridges, from: LinkId, to: LinkId, start: Node, last_pendants: Bundle) {
    let is_forwards = bridges.link(from).near.node == start;
    let length = to.0 - from.0;
    for nth in 0..length {
        let at = if is_forwards { from.0 + nth } else { to.0 - 1 - nth };
        let mut link = *bridges.link(LinkId(at));
        if !is_forwards {
            core::mem::swap(&mut link.near, &mut link.far);
        }
        if nth + 1 == length {
            link.pendants = last_pendants;
        } else if !is_forwards {
            link.pendants = bridges.link(LinkId(at - 1)).pendants;
        }
        bridges.add_link(link);
    }
}
