//! Cuts each rule into clusters, one new node at a time.

use crate::general::descriptions::Descriptions;
use crate::general::facts::Facts;
use hrg_tables::general::split::{
    ANY_LENGTH, Alternative, Body, Child, Cluster, KindMask, MAX_NODES, Neighbour, Port, Symbol, SymbolId, kind_bit,
};
use hrg_tables::general::{Description, Partition, Reading, ReadingId};

/// So many nodes of a cluster are weighed against each other for being its new node.
const MAX_CHOICES: usize = 16;

/// A place in the table.
#[derive(Clone)]
pub(in crate::general) struct Origin {
    pub rule: usize,
    /// Some of its nodes. Those past the rule's own are the centres of edges.
    pub nodes: Vec<usize>,
}

/// A literal or a spoke, on the nodes of its rule.
struct Atom {
    symbol: SymbolId,
    nodes: Vec<usize>,
    place: u32,
}

pub(super) struct Cutter<'a> {
    facts: &'a Facts<'a>,
    pub symbols: Vec<Symbol>,
    /// Each cluster with its ports.
    pub clusters: Vec<(SymbolId, Origin)>,
    /// By kind, the symbol of the edge or spoke.
    edges: Vec<Option<SymbolId>>,
    /// The nonterminal that is getting its rules. The table has those of each one together.
    current: SymbolId,
}

fn port(Description { may, must, several, least, .. }: Description) -> Port {
    let mask = |kinds: &[u32]| kinds.iter().fold(0, |mask, &kind| mask | kind_bit(kind));
    let mut port = Port { must: mask(&must), several: mask(&several.listed), ..Port::default() };
    for bit in may.listed.into_iter().map(kind_bit) {
        // Two kinds that share a bit count as one that comes twice.
        port.several |= port.may & bit;
        port.may |= bit;
    }
    Port { twice: if port.may.count_ones() == 1 && least > 1 { port.may } else { 0 }, ..port }
}

/// The atoms that hang together by nodes that are not `known`, in order.
fn groups<'a>(atoms: &[&'a Atom], known: &[usize]) -> Vec<Vec<&'a Atom>> {
    let mut partition = Partition::default();
    partition.reset(atoms.len());
    let mut holders: Vec<Option<usize>> = Vec::new();
    for (index, atom) in atoms.iter().enumerate() {
        for &node in atom.nodes.iter().filter(|node| !known.contains(node)) {
            partition.unite(index, *crate::index::slot(&mut holders, node).get_or_insert(index));
        }
    }
    let mut groups = vec![Vec::new(); atoms.len()];
    atoms.iter().enumerate().for_each(|(index, &atom)| groups[partition.find(index)].push(atom));
    groups.retain(|group| !group.is_empty());
    groups
}

/// The known nodes that some atoms have.
fn attachments(atoms: &[&Atom], known: &[usize]) -> Vec<usize> {
    known.iter().copied().filter(|node| atoms.iter().any(|atom| atom.nodes.contains(node))).collect()
}

impl<'a> Cutter<'a> {
    pub fn new(facts: &'a Facts<'a>) -> Self {
        let descriptions = Descriptions::new(facts);
        // A nonterminal that is in no derivation gets no ports, so that only `add_rule` can meet too many.
        let mut arities = vec![0; facts.table.arities.len()];
        for symbol in facts.useful_rules().map(|rule| facts.table.rules[rule].symbol) {
            arities[symbol] = facts.table.arities[symbol];
        }
        let nonterminal = |(symbol, arity): (usize, usize)| {
            Symbol::new(Body::Choice(Vec::new()), (0..arity).map(|at| port(descriptions.of_port(symbol, at))).collect())
        };
        let symbols = arities.into_iter().enumerate().map(nonterminal).collect();
        Self { facts, symbols, clusters: Vec::new(), edges: Vec::new(), current: SymbolId::NONE }
    }

    /// Fails if the rule needs more than [`MAX_NODES`] nodes at once.
    pub fn add_rule(&mut self, id: usize, reading: &Reading) -> Option<()> {
        let rule = &self.facts.table.rules[reading.rule];
        let ports: Vec<_> = (0..self.facts.table.arities[rule.symbol]).collect();
        if ports.len() > MAX_NODES {
            return None;
        }
        self.current = SymbolId::new(rule.symbol);
        let atoms = self.atoms(reading);
        let literals = reading.order.iter().map(|&literal| &rule.literals[literal]);
        let alternative = Alternative {
            reading: ReadingId::new(id),
            literals: literals
                .map(|call| if call.terminal { SymbolId::NONE } else { SymbolId::new(call.symbol) })
                .collect(),
            children: self.children(&atoms.iter().collect::<Vec<_>>(), &ports, reading.rule)?,
            log_weight: rule.log_weight,
            stem_places: Vec::new(),
        };
        if let Body::Choice(alternatives) = &mut self.symbols[rule.symbol].body {
            alternatives.push(alternative);
        }
        Some(())
    }

    pub fn add_root(&mut self) -> SymbolId {
        let start = Child { symbol: SymbolId::new(self.facts.table.start), nodes: Vec::new(), place: 0 };
        self.add(Symbol::new(Body::Cluster(Cluster { children: vec![start], ..Cluster::default() }), Vec::new()))
    }

    fn add(&mut self, symbol: Symbol) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId::new(self.symbols.len() - 1)
    }

    fn edge(&mut self, kind: u32, masks: &[KindMask]) -> SymbolId {
        if let Some(known) = *crate::index::slot(&mut self.edges, kind as usize) {
            return known;
        }
        let id = self.add(Symbol::new(
            Body::Edge(kind),
            masks.iter().map(|&may| Port { may, must: may, twice: 0, several: 0 }).collect(),
        ));
        self.edges[kind as usize] = Some(id);
        id
    }

    fn atoms(&mut self, reading: &Reading) -> Vec<Atom> {
        let rule = &self.facts.table.rules[reading.rule];
        let mut places = vec![0; rule.literals.len()];
        (1..).zip(&reading.order).for_each(|(place, &literal)| places[literal] = place);
        let mut atoms = Vec::new();
        for (index, (literal, place)) in rule.literals.iter().zip(places).enumerate() {
            let nodes = literal.nodes.clone();
            if !literal.terminal {
                atoms.push(Atom { symbol: SymbolId::new(literal.symbol), nodes, place });
                continue;
            }
            let kind = self.facts.first_kind(literal.symbol);
            if nodes.len() <= 2 {
                let symbol = self.edge(kind, &[kind_bit(kind), kind_bit(kind + 1)][..nodes.len()]);
                atoms.push(Atom { symbol, nodes, place });
                continue;
            }
            let centre = rule.nodes + index;
            for (kind, node) in (kind..).zip(nodes) {
                atoms.push(Atom { symbol: self.edge(kind, &[kind_bit(kind), 0]), nodes: vec![node, centre], place });
            }
        }
        atoms
    }

    /// What some atoms fall into when these nodes are known.
    fn children(&mut self, atoms: &[&Atom], known: &[usize], rule: usize) -> Option<Vec<Child>> {
        let position = |node: &usize| known.iter().position(|other| other == node).map(|port| port as u8);
        let mut children = Vec::new();
        for group in groups(atoms, known) {
            children.push(match group[0].nodes.iter().map(position).collect() {
                Some(nodes) => Child { symbol: group[0].symbol, nodes, place: group[0].place },
                None => {
                    let ports = attachments(&group, known);
                    let nodes = ports.iter().filter_map(position).collect();
                    Child { symbol: self.cluster(&group, Origin { rule, nodes: ports })?, nodes, place: 0 }
                }
            });
        }
        Some(children)
    }

    fn cluster(&mut self, atoms: &[&Atom], origin: Origin) -> Option<SymbolId> {
        let arity = origin.nodes.len();
        if arity >= MAX_NODES {
            return None;
        }
        let known = [&origin.nodes[..], &[self.choose_node(atoms, &origin.nodes)]].concat();
        let children = self.children(atoms, &known, origin.rule)?;
        let mut ports = vec![Port::default(); known.len()];
        let mut neighbour = None;
        for child in &children {
            for (&node, own) in child.nodes.iter().zip(&self.symbols[child.symbol.index()].ports) {
                let sum = &mut ports[usize::from(node)];
                sum.twice |= own.twice | sum.must & own.must;
                sum.several |= own.several | sum.may & own.may;
                sum.may |= own.may;
                sum.must |= own.must;
                if usize::from(node) < arity && self.is_one_edge(child.symbol) {
                    neighbour.get_or_insert(Neighbour { port: node, kinds: own.may });
                }
            }
        }
        let node = ports.remove(arity);
        let cluster = Cluster { children, node, neighbour, reach: [ANY_LENGTH; 2], ..Cluster::default() };
        let id = self.add(Symbol::new(Body::Cluster(cluster), ports));
        self.clusters.push((id, origin));
        Some(id)
    }

    /// The new node that leaves the narrowest clusters, and among those the one that is easiest to find.
    fn choose_node(&self, atoms: &[&Atom], ports: &[usize]) -> usize {
        let is_at_port = |atom: &Atom| atom.nodes.iter().any(|node| ports.contains(node));
        let mut choices = Vec::new();
        for atom in atoms.iter().filter(|atom| is_at_port(atom)).chain(atoms) {
            for &node in atom.nodes.iter().filter(|node| !ports.contains(node)) {
                if choices.len() < MAX_CHOICES && !choices.contains(&node) {
                    choices.push(node);
                }
            }
        }
        let cost = |&node: &usize| {
            let known = [ports, &[node]].concat();
            let width = groups(atoms, &known).iter().map(|group| attachments(group, &known).len()).fold(2, usize::max);
            let mut own = atoms.iter().filter(|atom| atom.nodes.contains(&node));
            let is_neighbour = own.clone().any(|atom| is_at_port(atom) && self.is_one_edge(atom.symbol));
            let is_near = own.clone().any(|atom| is_at_port(atom));
            let is_marked = own.any(|atom| atom.nodes.len() == 1 && self.is_one_edge(atom.symbol));
            (width, !is_neighbour, !is_near, !is_marked)
        };
        choices.into_iter().min_by_key(cost).expect("a cluster has a new node")
    }

    /// Whether a symbol always derives one edge between all its ports. One that is not cut up yet is taken not to.
    fn is_one_edge(&self, id: SymbolId) -> bool {
        let symbol = &self.symbols[id.index()];
        let is_edge = |id: SymbolId| matches!(self.symbols[id.index()].body, Body::Edge(_));
        let has_all = |child: &Child| (0..symbol.ports.len() as u8).all(|port| child.nodes.contains(&port));
        let is_it = |rule: &Alternative| matches!(&rule.children[..], [only] if is_edge(only.symbol) && has_all(only));
        let rules = symbol.alternatives();
        is_edge(id) || (!rules.is_empty() && rules.iter().all(is_it) && id != self.current)
    }
}
