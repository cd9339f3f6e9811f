//! Grammars as the oracle sees them, read from the plain part of the notation.

use std::collections::HashMap;

#[derive(Clone, Debug)]
pub enum Piece {
    Literal(String, Vec<String>),
    /// A round, and `*`, `+` or `?`.
    Repeat(Vec<Piece>, char),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub symbol: String,
    pub nodes: Vec<String>,
    pub body: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub struct Model {
    pub productions: Vec<Production>,
    least: HashMap<String, usize>,
}

/// More edges than any test has.
pub const ENDLESS: usize = 1 << 20;

pub fn is_terminal(symbol: &str) -> bool {
    symbol.starts_with(char::is_lowercase)
}

/// Reads pieces up to a closing bracket or the end.
pub fn pieces(text: &mut &str) -> Vec<Piece> {
    let mut found = Vec::new();
    while let Some((name, rest)) = text.split_once('(').filter(|(name, _)| !name.contains(')')) {
        *text = rest;
        let inner = if name.trim().is_empty() { pieces(text) } else { Vec::new() };
        let (nodes, rest) = text.split_once(')').unwrap();
        let nodes = nodes.split([',', ' ']).filter(|node| !node.is_empty()).map(String::from).collect();
        let body = if name.trim().is_empty() { inner } else { vec![Piece::Literal(name.trim().into(), nodes)] };
        *text = rest.trim_start_matches(['*', '+', '?']);
        found.extend(if text.len() < rest.len() { vec![Piece::Repeat(body, rest.as_bytes()[0].into())] } else { body });
    }
    found
}

impl Model {
    pub fn new(text: &str) -> Self {
        let text: String = text.lines().filter(|line| !line.starts_with(['/', '#'])).collect();
        let mut productions = Vec::new();
        for (mut left, right) in text.split(';').filter_map(|rule| rule.split_once("->")) {
            let Piece::Literal(symbol, nodes) = pieces(&mut left).remove(0) else { panic!("no left side") };
            let production =
                |mut body| Production { symbol: symbol.clone(), nodes: nodes.clone(), body: pieces(&mut body) };
            productions.extend(right.split('|').map(production));
        }
        let mut model = Self { productions, least: HashMap::new() };
        for Production { symbol, body, .. } in vec![model.productions.clone(); model.productions.len()].concat() {
            let size = model.least_size(&body);
            model.least.entry(symbol).and_modify(|least| *least = size.min(*least)).or_insert(size);
        }
        model
    }

    /// The fewest edges that pieces derive.
    pub fn least_size(&self, body: &[Piece]) -> usize {
        let size = |piece: &Piece| match piece {
            Piece::Literal(symbol, _) if is_terminal(symbol) => 1,
            Piece::Literal(symbol, _) => self.least.get(symbol).map_or(ENDLESS, |&least| least),
            Piece::Repeat(round, '+') => self.least_size(round),
            Piece::Repeat(..) => 0,
        };
        body.iter().map(size).sum::<usize>().min(ENDLESS)
    }

    pub fn start(&self) -> Pending<'_> {
        Pending::Literal(&self.productions[0].symbol, Vec::new())
    }

    /// Each way to replace a nonterminal or repetition, with the count of nodes after it. The first new node is `nodes`.
    pub fn replacements<'m>(&'m self, pending: &Pending<'m>, nodes: usize) -> Vec<(Vec<Pending<'m>>, usize)> {
        match pending {
            Pending::Literal(symbol, attached) => {
                let scope = |production: &'m Production| {
                    production.nodes.iter().map(String::as_str).zip(attached.clone()).collect()
                };
                let alternatives = self.productions.iter().filter(|production| production.symbol == *symbol);
                alternatives.map(|production| instantiate(&production.body, scope(production), nodes)).collect()
            }
            Pending::Repeat(round, sign, scope) => {
                let (mut more, after) = instantiate(round, scope.clone(), nodes);
                more.extend((*sign != '?').then(|| Pending::Repeat(round, '*', scope.clone())));
                (*sign != '+').then(|| (Vec::new(), nodes)).into_iter().chain([(more, after)]).collect()
            }
        }
    }

    pub fn least_size_of(&self, pending: &[Pending<'_>]) -> usize {
        let size = |pending: &Pending<'_>| match pending {
            Pending::Literal(symbol, _) if is_terminal(symbol) => 1,
            Pending::Literal(symbol, _) => self.least[*symbol],
            Pending::Repeat(round, sign, _) => usize::from(*sign == '+') * self.least_size(round),
        };
        pending.iter().map(size).sum()
    }
}

/// A part of a sentential form, over numbered nodes.
#[derive(Clone, Debug)]
pub enum Pending<'m> {
    Literal(&'m str, Vec<usize>),
    Repeat(&'m [Piece], char, Vec<(&'m str, usize)>),
}

impl Pending<'_> {
    pub fn is_edge(&self) -> bool {
        matches!(self, Self::Literal(symbol, _) if is_terminal(symbol))
    }
}

fn instantiate<'m>(body: &'m [Piece], mut scope: Vec<(&'m str, usize)>, mut nodes: usize) -> (Vec<Pending<'m>>, usize) {
    let pending = body.iter().map(|piece| match piece {
        Piece::Repeat(round, sign) => Pending::Repeat(round, *sign, scope.clone()),
        Piece::Literal(symbol, names) => {
            let attached = names.iter().map(|name| {
                scope.iter().find(|known| known.0 == name).map(|known| known.1).unwrap_or_else(|| {
                    scope.push((name, nodes));
                    nodes += 1;
                    nodes - 1
                })
            });
            Pending::Literal(symbol, attached.collect())
        }
    });
    (pending.collect(), nodes)
}
