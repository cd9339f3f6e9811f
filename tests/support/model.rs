//! Grammars as the oracle sees them, read from the notation without types and actions.

use std::collections::HashMap;

#[derive(Clone, Debug)]
pub enum Piece {
    /// A symbol or `=`, and its nodes, a reference with its `&`.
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
    pub undirected: Vec<String>,
    /// The shared nonterminals that may lead back to themselves.
    pub cyclic: Vec<String>,
    pub has_merges: bool,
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

fn without_attributes(text: &str) -> String {
    text.split("#[")
        .enumerate()
        .map(|(nth, piece)| if nth == 0 { piece } else { piece.split_once(']').unwrap().1 })
        .collect()
}

/// Writes `x = y` as `=(x, y)`.
fn prefix_merges(text: &str) -> String {
    let Some((before, after)) = text.rsplit_once(" = ") else { return text.to_string() };
    let is_outside = |letter: char| !letter.is_alphanumeric();
    let (front, left) = before.split_at(before.rfind(is_outside).unwrap() + 1);
    let (right, back) = after.split_at(after.find(is_outside).unwrap());
    format!("{}=({left}, {right}){back}", prefix_merges(front))
}

/// The node of a literal that stands on a reference of the same body.
fn asked<'m>(body: &[Piece], piece: &'m Piece) -> Option<&'m str> {
    let Piece::Literal(_, nodes) = piece else { return None };
    let [node] = &nodes[..] else { return None };
    body.iter()
        .any(|other| matches!(other, Piece::Literal(_, nodes) if nodes.contains(&format!("&{node}"))))
        .then_some(node)
}

impl Model {
    pub fn new(text: &str) -> Self {
        let text: String = text.lines().filter(|line| !line.starts_with('/')).collect();
        let named_after = |attribute| {
            let heads =
                text.split(attribute).skip(1).filter_map(|rest| rest.split('(').next()?.split_whitespace().last());
            heads.map(String::from).collect()
        };
        let undirected = named_after("#[undirected]");
        let cyclic = named_after("#[shared(cyclic)]");
        let text = prefix_merges(&without_attributes(&text));
        let mut productions = Vec::new();
        for (mut left, right) in text.split(';').filter_map(|rule| rule.split_once("->")) {
            let Piece::Literal(symbol, nodes) = pieces(&mut left).remove(0) else { panic!("no left side") };
            let production =
                |mut body| Production { symbol: symbol.clone(), nodes: nodes.clone(), body: pieces(&mut body) };
            productions.extend(right.split('|').map(production));
        }
        let mut model =
            Self { productions, undirected, cyclic, has_merges: text.contains("=("), least: HashMap::new() };
        for Production { symbol, body, .. } in vec![model.productions.clone(); model.productions.len()].concat() {
            let size = model.least_size(&body);
            model.least.entry(symbol).and_modify(|least| *least = size.min(*least)).or_insert(size);
        }
        model
    }

    /// The fewest edges that pieces derive.
    pub fn least_size(&self, body: &[Piece]) -> usize {
        let size = |piece: &Piece| match piece {
            Piece::Literal(symbol, _) if symbol == "=" || asked(body, piece).is_some() => 0,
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
            Pending::Merge(_) | Pending::Reference(_) | Pending::Ask(..) => {
                panic!("only the oracle follows {pending:?}")
            }
            Pending::Repeat(round, sign, scope) => {
                let (mut more, after) = instantiate(round, scope.clone(), nodes);
                more.extend((*sign != '?').then(|| Pending::Repeat(round, '*', scope.clone())));
                (*sign != '+').then(|| (Vec::new(), nodes)).into_iter().chain([(more, after)]).collect()
            }
        }
    }

    pub fn least_size_of<'p, 'm: 'p>(&self, pending: impl IntoIterator<Item = &'p Pending<'m>>) -> usize {
        let size = |pending: &Pending<'_>| match pending {
            Pending::Literal(symbol, _) if is_terminal(symbol) => 1,
            Pending::Literal(symbol, _) => self.least[*symbol],
            Pending::Repeat(round, sign, _) => usize::from(*sign == '+') * self.least_size(round),
            Pending::Merge(_) | Pending::Reference(_) | Pending::Ask(..) => 0,
        };
        pending.into_iter().map(size).sum()
    }
}

/// A part of a sentential form, over numbered nodes.
#[derive(Clone, Debug)]
pub enum Pending<'m> {
    Literal(&'m str, Vec<usize>),
    Repeat(&'m [Piece], char, Vec<(&'m str, usize)>),
    Merge([usize; 2]),
    /// The node is not made here.
    Reference(usize),
    /// A condition, or the call of a shared nonterminal.
    Ask(&'m str, usize),
}

impl Pending<'_> {
    pub fn is_edge(&self) -> bool {
        matches!(self, Self::Literal(symbol, _) if is_terminal(symbol))
    }
}

fn instantiate<'m>(body: &'m [Piece], mut scope: Vec<(&'m str, usize)>, mut nodes: usize) -> (Vec<Pending<'m>>, usize) {
    let mut pending = Vec::new();
    for piece in body {
        let (symbol, names) = match piece {
            Piece::Literal(symbol, names) => (symbol, names),
            Piece::Repeat(round, sign) => {
                pending.push(Pending::Repeat(round, *sign, scope.clone()));
                continue;
            }
        };
        let mut attached = Vec::new();
        for written in names {
            let name = written.trim_start_matches('&');
            let known = scope.iter().find(|known| known.0 == name && name != "_").map(|known| known.1);
            attached.push(known.unwrap_or(nodes));
            if known.is_none() {
                scope.push((name, nodes));
                nodes += 1;
            }
            pending.extend(written.starts_with('&').then(|| Pending::Reference(attached[attached.len() - 1])));
        }
        pending.push(match attached[..] {
            [a, b] if symbol == "=" => Pending::Merge([a, b]),
            [node] if asked(body, piece).is_some() => Pending::Ask(symbol, node),
            _ => Pending::Literal(symbol, attached),
        });
    }
    (pending, nodes)
}
