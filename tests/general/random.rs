//! Random grammars with everything that a predictive parser refuses, and graphs in and near their languages.

use super::harness::{Plain, Subject};

#[allow(dead_code)]
#[path = "../support/dice.rs"]
pub mod dice;

pub use dice::{Dice, Seeded};

/// How many cases a test of random grammars takes: the usual number, times `HRG_EFFORT` if that is set.
pub fn cases(usual: usize) -> usize {
    usual * std::env::var("HRG_EFFORT").map_or(1, |factor| factor.parse().unwrap())
}

fn call(name: &str, nodes: &[usize]) -> String {
    format!("{name}({})", nodes.iter().map(|node| format!("n{node}")).collect::<Vec<_>>().join(", "))
}

fn literal(dice: &mut impl Dice, arities: &[usize], owner: usize, pool: &[usize]) -> String {
    if dice.below(5) < 3 {
        let (name, arity) =
            [("a", 2), ("a", 2), ("a", 2), ("b", 2), ("u", 1), ("u", 1), ("t", 3), ("o", 0)][dice.below(8)];
        let mut nodes = pool.to_vec();
        dice.shuffle(&mut nodes);
        let looped = arity > nodes.len() || dice.below(10) == 0;
        let nodes: Vec<_> = (0..arity).map(|port| nodes[if looped { dice.below(nodes.len()) } else { port }]).collect();
        return call(name, &nodes);
    }
    let symbol = if dice.below(3) == 0 { owner } else { dice.below(arities.len()) };
    let mut nodes = pool.to_vec();
    nodes.extend((90..).take(arities[symbol].saturating_sub(pool.len())));
    match dice.below(3) {
        0 => dice.shuffle(&mut nodes),
        1 => {
            let place = dice.below(nodes.len());
            let last = nodes.len() - 1;
            nodes.swap(place, last);
        }
        _ => {}
    }
    call(&format!("N{symbol}"), &nodes[..arities[symbol]])
}

pub fn grammar(dice: &mut impl Dice) -> String {
    let arities: Vec<usize> =
        (0..2 + dice.below(3)).map(|n| if n == 0 { 0 } else { [0, 1, 1, 2, 2, 2, 3][dice.below(7)] }).collect();
    let weighted = dice.below(3) > 0;
    let mut text = String::from("grammar random;\n");
    if dice.below(4) == 0 {
        text += "#[undirected] terminal a(_, _);\n";
    }
    for (owner, &arity) in arities.iter().enumerate() {
        for _ in 0..1 + dice.below(3) {
            let pool: Vec<usize> = (0..(arity + dice.below(3)).max(1)).collect();
            let mut body: Vec<_> = (0..[0, 1, 1, 2, 2, 2, 3, 3, 4][dice.below(9)])
                .map(|_| literal(dice, &arities, owner, &pool))
                .collect();
            if dice.below(6) == 0 {
                let pool = [pool[dice.below(pool.len())], 50];
                let round: Vec<_> = (0..1 + dice.below(2)).map(|_| literal(dice, &arities, owner, &pool)).collect();
                body.push(format!("({}){}", round.join(" "), ["*", "*", "+", "?"][dice.below(4)]));
            }
            let weight = if weighted { [0.1, 0.25, 0.3, 0.5, 0.5, 0.7, 1.0, 1.5][dice.below(8)] } else { 1.0 };
            let body = if body.is_empty() { "()".into() } else { body.join(" ") };
            text += &format!("{} -> #[weight({weight:?})] {body};\n", call(&format!("N{owner}"), &pool[..arity]));
        }
    }
    text
}

/// A member of about so many edges, shuffled. `None` if the rules make too many nodes on the way.
pub fn member(subject: &Subject, size: usize, dice: &mut impl Dice) -> Option<Plain> {
    let table = &subject.table;
    let least = hrg_analysis::grammar::least_sizes(&subject.grammar);
    let mut graph = Plain::default();
    let mut pending = vec![(table.start, Vec::new())];
    for step in 0..20 * size + 100 {
        if pending.is_empty() {
            break;
        }
        let (symbol, mut nodes) = pending.swap_remove(dice.below(pending.len()));
        let rules = &subject.grammar.nonterminals[symbol].rules;
        let grows = graph.edges.len() + pending.len() < size && step < 8 * size;
        let smallest = least[symbol]?.1;
        let mut chosen = rules[dice.below(rules.len())];
        let ends = |rule: usize| table.rules[rule].literals.iter().all(|literal| literal.terminal);
        for _ in 0..if size > 10 && pending.len() < 5 { 50 } else { 1 } {
            if ends(chosen.index()) {
                chosen = rules[dice.below(rules.len())];
            }
        }
        let rule = &table.rules[if grows { chosen } else { smallest }.index()];
        let new = rule.nodes - nodes.len();
        nodes.extend(graph.nodes..graph.nodes + new);
        graph.nodes += new;
        for literal in &rule.literals {
            let list = if literal.terminal { &mut graph.edges } else { &mut pending };
            list.push((literal.symbol, literal.nodes.iter().map(|&node| nodes[node]).collect()));
        }
    }
    for edge in graph.edges.iter_mut().filter(|edge| table.undirected.contains(&edge.0)) {
        dice.shuffle(&mut edge.1);
    }
    shuffle(&mut graph, dice);
    pending.is_empty().then_some(graph)
}

/// A path down a derivation: each rule, with the literal that the next one stands for.
type Spine = Vec<(usize, usize)>;

/// A way from the start symbol to a nonterminal, and one from there back to itself. Going round the second again and again
/// makes a node wide, or a graph long or deep.
#[derive(Clone, Debug, PartialEq)]
pub struct Pump {
    lead: Spine,
    cycle: Spine,
}

impl Pump {
    /// Walks down at random until a nonterminal comes again, if one does.
    pub fn new(subject: &Subject, dice: &mut impl Dice) -> Option<Self> {
        let rules = &subject.table.rules;
        let mut lead = Spine::new();
        let mut symbol = subject.table.start;
        loop {
            let again = lead.iter().rposition(|&(rule, _)| rules[rule].symbol == symbol);
            if let Some(again) = again.filter(|_| dice.below(4) > 0) {
                return Some(Self { cycle: lead.split_off(again), lead });
            }
            let own = (0..rules.len()).filter(|&rule| rules[rule].symbol == symbol);
            let literals = own.flat_map(|rule| (0..rules[rule].literals.len()).map(move |literal| (rule, literal)));
            let calls: Spine = literals.filter(|&(rule, literal)| !rules[rule].literals[literal].terminal).collect();
            let (rule, literal) = *calls.get(dice.below(calls.len().max(1)))?;
            symbol = rules[rule].literals[literal].symbol;
            lead.push((rule, literal));
        }
    }

    /// A shuffled member with so many rounds, and small random parts beside them.
    pub fn member(&self, subject: &Subject, rounds: usize, dice: &mut impl Dice) -> Option<Plain> {
        /// So many steps below the spine are chosen at random.
        const FREEDOM: usize = 2;
        let table = &subject.table;
        let least = hrg_analysis::grammar::least_sizes(&subject.grammar);
        let mut graph = Plain::default();
        let mut spine = self.lead.iter().chain(self.cycle.iter().cycle().take(rounds * self.cycle.len()));
        // Each call with its distance from the spine.
        let mut pending = vec![(table.start, Vec::new(), 0)];
        while let Some((symbol, mut nodes, distance)) = pending.pop() {
            let (rule, onward) = match (distance == 0).then(|| spine.next()).flatten() {
                Some(&(rule, literal)) => (rule, Some(literal)),
                None if distance <= FREEDOM => (dice.pick(&subject.grammar.nonterminals[symbol].rules).index(), None),
                None => (least[symbol]?.1.index(), None),
            };
            let new = table.rules[rule].nodes - nodes.len();
            nodes.extend(graph.nodes..graph.nodes + new);
            graph.nodes += new;
            for (index, literal) in table.rules[rule].literals.iter().enumerate() {
                let nodes = literal.nodes.iter().map(|&node| nodes[node]).collect();
                if literal.terminal {
                    graph.edges.push((literal.symbol, nodes));
                } else {
                    pending.push((literal.symbol, nodes, if onward == Some(index) { 0 } else { distance + 1 }));
                }
            }
        }
        for edge in graph.edges.iter_mut().filter(|edge| table.undirected.contains(&edge.0)) {
            dice.shuffle(&mut edge.1);
        }
        shuffle(&mut graph, dice);
        Some(graph)
    }

    /// The same with about so many edges, unless the rounds have none.
    pub fn member_of_size(&self, subject: &Subject, edges: usize, dice: &mut impl Dice) -> Option<Plain> {
        const TRIAL: usize = 100;
        let size = self.member(subject, TRIAL, dice)?.edges.len();
        self.member(subject, (size >= TRIAL / 2).then(|| edges * TRIAL / size)?, dice)
    }

    /// Up to so many different ones.
    pub fn some(subject: &Subject, most: usize, dice: &mut impl Dice) -> Vec<Self> {
        let mut pumps: Vec<Self> = Vec::new();
        for pump in (0..10 * most).filter_map(|_| Self::new(subject, dice)) {
            if pumps.len() < most && pumps.iter().all(|known| known.cycle != pump.cycle) {
                pumps.push(pump);
            }
        }
        pumps
    }
}

pub fn shuffle(graph: &mut Plain, dice: &mut impl Dice) {
    let mut names: Vec<usize> = (0..graph.nodes).collect();
    dice.shuffle(&mut names);
    dice.shuffle(&mut graph.edges);
    graph.edges.iter_mut().flat_map(|edge| &mut edge.1).for_each(|node| *node = names[*node]);
}

/// The graph with one change, which may or may not take it out of the language.
pub fn near_miss(mut graph: Plain, dice: &mut impl Dice) -> Plain {
    let edge = dice.below(graph.edges.len().max(1));
    let nodes = graph.nodes.max(1);
    let from = dice.below(nodes);
    let to = dice.below(nodes);
    match dice.below(8) {
        _ if graph.edges.is_empty() => graph.nodes += 1,
        0 => graph.nodes += 1,
        1 => drop(graph.edges.remove(edge)),
        2 => graph.edges.push(graph.edges[edge].clone()),
        3 => graph.edges[edge].1.reverse(),
        4 if from != to => {
            for node in graph.edges.iter_mut().flat_map(|edge| &mut edge.1) {
                *node = if *node == from { to } else { *node };
                *node -= usize::from(*node > from);
            }
            graph.nodes -= 1;
        }
        // Two copies, crossed at one edge: every node looks right, and the whole lies twice over a member.
        5 | 6 => {
            let count = graph.edges.len();
            let shift = graph.nodes;
            graph.edges.extend_from_within(..);
            graph.edges[count..].iter_mut().flat_map(|edge| &mut edge.1).for_each(|node| *node += shift);
            graph.nodes *= 2;
            if !graph.edges[edge].1.is_empty() && dice.below(3) > 0 {
                graph.edges[edge].1[0] += shift;
                graph.edges[count + edge].1[0] -= shift;
            }
        }
        _ => graph.edges[edge].1.iter_mut().take(1).for_each(|node| *node = to),
    }
    graph
}
