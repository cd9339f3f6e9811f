//! Puts off the choice between rules that differ only in what they hang on one port.
//!
//! With `S(a, z) -> e(a, z) | e(a, a) e(a, z)`, each of n edges from `a` may or may not wait for a loop there, which makes
//! n agendas at each step. As `S(a, z) -> e(a, z) Rest(a)` and `Rest(a) -> () | e(a, a)` they all wait alike.

use hrg_tables::general::ReadingId;
use hrg_tables::general::split::{Alternative, Body, Child, Port, Symbol, SymbolId};

/// The children of a rule that have several nodes, in a fixed order, and the port of all the others.
struct Stem {
    children: Vec<Child>,
    port: Option<u8>,
}

fn only_node(child: &Child) -> Option<u8> {
    child.nodes.first().copied().filter(|first| child.nodes.iter().all(|node| node == first))
}

impl Stem {
    /// A rule has none if the others have several ports, or if one of these is a cluster.
    fn new(rule: &Alternative) -> Option<Self> {
        let mut children: Vec<_> = rule.children.iter().filter(|child| only_node(child).is_none()).cloned().collect();
        children.sort_by(|a, b| (a.symbol, &a.nodes).cmp(&(b.symbol, &b.nodes)));
        let mut ports = rule.children.iter().filter_map(only_node);
        let port = ports.next();
        let is_plain = children.iter().all(|child| child.place != 0 && !child.nodes.is_empty());
        (!children.is_empty() && is_plain && ports.all(|other| Some(other) == port)).then_some(Self { children, port })
    }

    fn goes_with(&self, other: &Self) -> bool {
        let key =
            |stem: &Self| stem.children.iter().map(|child| (child.symbol, child.nodes.clone())).collect::<Vec<_>>();
        other.port.is_none_or(|port| Some(port) == self.port) && key(self) == key(other)
    }
}

pub(super) fn factor(symbols: &mut Vec<Symbol>) {
    for owner in 0..symbols.len() {
        let mut next = 0;
        while let Some(rule) = symbols[owner].alternatives().get(next) {
            next += 1;
            let Some(stem @ Stem { port: Some(port), .. }) = Stem::new(rule).filter(|_| !rule.is_stem()) else {
                continue;
            };
            let is_kin =
                |rule: &Alternative| !rule.is_stem() && Stem::new(rule).is_some_and(|other| stem.goes_with(&other));
            let rest = SymbolId::new(symbols.len());
            let ports = vec![Port { must: 0, twice: 0, ..symbols[owner].ports[usize::from(port)] }];
            let Body::Choice(rules) = &mut symbols[owner].body else { break };
            if let [first, _, ..] = (0..rules.len()).filter(|&index| is_kin(&rules[index])).collect::<Vec<_>>()[..] {
                let kin = rules.extract_if(.., |rule| is_kin(rule)).map(without_stem).collect();
                rules.insert(first, stem_rule(stem.children, Child { symbol: rest, nodes: vec![port], place: 0 }));
                symbols.push(Symbol::new(Body::Choice(kin), ports));
                next = first + 1;
            }
        }
    }
}

fn stem_rule(mut children: Vec<Child>, rest: Child) -> Alternative {
    children.push(rest);
    (1..).zip(&mut children).for_each(|(place, child)| child.place = place);
    let literals = children.iter().map(|child| child.symbol).collect();
    Alternative { reading: ReadingId::NONE, literals, children, log_weight: 0.0, stem_places: Vec::new() }
}

fn without_stem(mut rule: Alternative) -> Alternative {
    rule.stem_places = Stem::new(&rule).iter().flat_map(|stem| &stem.children).map(|child| child.place).collect();
    rule.children.retain(|child| only_node(child).is_some());
    rule.children.iter_mut().for_each(|child| child.nodes.fill(0));
    rule
}
