//! Builds the incidence lists, in a few passes over the edges.

use super::{End, Incidence, Place, Tentacle};
use hrg_runtime::Input;
use hrg_runtime::ids::NONE;

impl Incidence {
    /// Reads a graph, whose labels have these `numbers` here, and tells whether all its labels and nodes exist.
    pub fn load(&mut self, graph: &impl Input, numbers: &[u32], first_kind: &[u32]) -> bool {
        let (nodes, edges) = (graph.node_count(), graph.edge_count());
        for buffer in [&mut self.labels, &mut self.offsets, &mut self.nodes, &mut self.anchors, &mut self.component] {
            buffer.clear();
        }
        self.labels.extend((0..edges as u32).map(|edge| *numbers.get(graph.label(edge) as usize).unwrap_or(&NONE)));
        self.offsets.reserve(edges + 1);
        self.nodes.reserve(2 * edges);
        for edge in 0..edges as u32 {
            self.offsets.push(self.nodes.len() as u32);
            (0..graph.arity(edge)).for_each(|port| self.nodes.push(graph.node(edge, port)));
        }
        self.offsets.push(self.nodes.len() as u32);
        let below = |numbers: &[u32], bound| numbers.iter().fold(true, |all, &number| all & (number < bound));
        let sound = below(&self.labels, NONE) && below(&self.nodes, nodes as u32);
        if sound {
            self.sort_by_label(first_kind.len());
            self.count_tentacles(nodes, first_kind);
            self.lay_out();
            self.link(first_kind);
            self.count_components();
        }
        sound
    }

    fn sort_by_label(&mut self, bound: usize) {
        self.label_ends.clear();
        self.label_ends.resize(bound, 0);
        self.by_label.resize(self.labels.len(), 0);
        let (next, by_label) = (&mut self.label_ends[..], &mut self.by_label[..]);
        self.labels.iter().for_each(|&label| next[label as usize + 1] += 1);
        (1..bound).for_each(|label| next[label] += next[label - 1]);
        for (edge, &label) in (0..).zip(&self.labels) {
            by_label[next[label as usize] as usize] = edge;
            next[label as usize] += 1;
        }
    }

    /// Counts each node's tentacles kind by kind, which gives each its index.
    fn count_tentacles(&mut self, count: usize, first_kind: &[u32]) {
        self.degrees.clear();
        self.degrees.resize(count + 2, 0);
        self.indices.resize(self.nodes.len(), 0);
        let (degrees, offsets, nodes) = (&mut self.degrees[..], &self.offsets[..], &self.nodes[..]);
        let (indices, mut start) = (&mut self.indices[..nodes.len()], 0);
        for (kinds, &end) in first_kind.windows(2).zip(&self.label_ends) {
            let edges = &self.by_label[core::mem::replace(&mut start, end as usize)..end as usize];
            for port in 0..(kinds[1] - kinds[0] - 1) as usize {
                for at in edges.iter().map(|&edge| offsets[edge as usize] as usize + port) {
                    let degree = &mut degrees[nodes[at] as usize];
                    indices[at] = *degree;
                    *degree += 1;
                }
            }
        }
        self.isolated = degrees[..count].iter().map(|&degree| u32::from(degree == 0)).sum();
    }

    fn link(&mut self, first_kind: &[u32]) {
        let (cells, places, nodes) = (&mut self.cells[..], &self.places[..], &self.nodes[..]);
        let indices = &self.indices[..nodes.len()];
        let end = |at: usize| End { place: Place(places[nodes[at] as usize]), index: indices[at] };
        for ((edge, &label), ports) in (0..).zip(&self.labels).zip(self.offsets.windows(2)) {
            let (ports, kind) = (ports[0] as usize..ports[1] as usize, first_kind[label as usize]);
            let mut link = |here: End, kind, next| cells[here.position()] = Tentacle { kind, edge, next }.cell();
            if ports.len() == 2 {
                let (first, second) = (end(ports.start), end(ports.start + 1));
                link(first, kind, second);
                link(second, kind + 1, first);
            } else if !ports.is_empty() {
                let mut next = end(ports.start);
                for at in ports.clone().rev() {
                    let here = end(at);
                    link(here, kind + (at - ports.start) as u32, core::mem::replace(&mut next, here));
                }
            }
        }
    }

    fn count_components(&mut self) {
        self.partition.reset(self.node_count() as usize);
        let mut pieces = (self.node_count() - self.isolated) as usize;
        for ports in self.offsets.windows(2) {
            match self.nodes[ports[0] as usize..ports[1] as usize] {
                [] => pieces += 1,
                ref nodes => pieces -= self.partition.unite_all(nodes),
            }
        }
        self.components = pieces;
    }

    /// Numbers the components in the order of their first edges.
    pub fn number_components(&mut self) {
        let (mut numbers, mut count) = (alloc::vec![NONE; self.node_count() as usize], 0);
        for edge in 0..self.edge_count() {
            let mut alone = NONE;
            let first = self.nodes_of(edge).first().map(|&node| node as usize);
            let number = first.map_or(&mut alone, |node| &mut numbers[self.partition.find(node)]);
            if *number == NONE {
                (*number, count) = (count, count + 1);
            }
            self.component.push(*number);
        }
    }

    /// Ties each numbered component to the world by its first edge of the label of the least rank.
    pub fn add_world(&mut self, first_kind: &[u32], ranks: &[u32]) {
        let mut chosen = alloc::vec![(NONE, NONE); self.components];
        for (edge, (&label, &component)) in (0..).zip(self.labels.iter().zip(&self.component)) {
            chosen[component as usize] = chosen[component as usize].min((ranks[label as usize], edge));
        }
        let kind = |edge: u32| first_kind[self.labels[edge as usize] as usize + 1] - 1;
        chosen.sort_unstable_by_key(|&(_, edge)| (kind(edge), edge));
        self.anchors.resize(self.labels.len(), NONE);
        for (index, (_, edge)) in (0..).zip(chosen) {
            self.anchors[edge as usize] = index;
            self.cells.push(Tentacle { kind: kind(edge), edge, next: self.first_end(edge) }.cell());
        }
        let world = self.node_count() as usize + 1;
        self.degrees[world] = self.components as u32;
    }
}
