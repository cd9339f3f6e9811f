//! Pseudo-literals (PSR paper, section 9), and their translation from one point of view to another.

use super::looks::LookId;
use crate::grammar::{Grammar, Node, Symbol};
use crate::index::{Numbering, index, slot};

/// A node that a state keeps track of.
pub type Param = u16;

/// What is known of the node at one port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum End {
    /// It is this parameter.
    Param(Param),
    /// It is not read yet, and stands at this port of the left side that is under way.
    Port(u16),
    /// It is not read yet: the papers' `-`. Within a pattern, equal numbers are the same node.
    New(u16),
    /// It is read, but no parameter here: the papers' `•`.
    Read,
}

/// A pseudo-literal, or without a symbol the end of the input: the papers' `$`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub symbol: Option<Symbol>,
    pub ends: Vec<End>,
    /// What its nodes can look like.
    pub look: LookId,
}

index! {
    /// A pattern in [`Patterns`].
    PatternId for Pattern
}

impl Pattern {
    /// Numbers the new nodes in order of first mention.
    pub fn new(symbol: Option<Symbol>, mut ends: Vec<End>) -> Self {
        let mut seen = Vec::new();
        for end in &mut ends {
            if let End::New(number) = end {
                let known = seen.iter().position(|seen| seen == number);
                seen.extend(known.is_none().then_some(*number));
                *number = known.unwrap_or(seen.len() - 1) as u16;
            }
        }
        Self { symbol, ends, look: LookId::ANY }
    }

    /// A literal as seen by an item with these bindings.
    pub fn of(symbol: Symbol, nodes: &[Node], bind: &[Option<Param>]) -> Self {
        Self::new(Some(symbol), nodes.iter().map(|&node| bound_or_new(bind, node)).collect())
    }

    /// The same edge the other way round, if it is undirected.
    pub fn turned(&self, grammar: &Grammar) -> Option<Self> {
        let is_undirected = self.symbol.is_some_and(|symbol| is_undirected(grammar, symbol));
        is_undirected
            .then(|| Self { look: self.look.turned(), ..Self::new(self.symbol, vec![self.ends[1], self.ends[0]]) })
    }

    /// With the known end of an undirected edge first, so that both ways to write it give one lookup.
    pub fn oriented(self, grammar: &Grammar) -> Self {
        self.turned(grammar).filter(|_| self.ends[1] < self.ends[0]).unwrap_or(self)
    }

    /// How many different new nodes it has.
    pub fn new_nodes(&self) -> usize {
        self.ends
            .iter()
            .map(|end| if let End::New(number) = end { usize::from(*number) + 1 } else { 0 })
            .max()
            .unwrap_or(0)
    }

    /// The parameters, port by port.
    pub fn keys(&self) -> impl Iterator<Item = Param> {
        self.ends.iter().filter_map(|end| if let End::Param(param) = *end { Some(param) } else { None })
    }

    /// Whether this pattern, used as a lookup, finds an edge that `edge` describes, if their looks are left aside.
    pub fn fits(&self, edge: &Self) -> bool {
        if self.symbol != edge.symbol {
            return false;
        }
        // `•` in a lookup matches anything, so the new nodes under it must not take part in the numbering.
        let hidden =
            self.ends.iter().zip(&edge.ends).map(|(&wanted, &end)| if wanted == End::Read { wanted } else { end });
        if self.ends.contains(&End::Read) {
            Self::new(self.symbol, hidden.collect()).ends == self.ends
        } else {
            self.ends == edge.ends
        }
    }

    /// In the papers' notation.
    pub fn show(&self, grammar: &Grammar) -> String {
        let show = |end: &End| match *end {
            End::Param(param) => param_name(param),
            End::New(number) if self.ends.iter().filter(|&other| other == end).count() > 1 => {
                format!("-{}", number + 1)
            }
            End::Port(_) | End::New(_) => "-".to_string(),
            End::Read => "•".to_string(),
        };
        let ends: Vec<_> = self.ends.iter().map(show).collect();
        self.symbol.map_or_else(|| "$".to_string(), |symbol| grammar.show_symbol(symbol, &ends))
    }
}

pub fn is_undirected(grammar: &Grammar, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Terminal(id) if grammar.terminals[id].undirected)
}

pub fn bound_or_new(bind: &[Option<Param>], node: Node) -> End {
    match bind[usize::from(node)] {
        Some(param) => End::Param(param),
        None => End::New(node),
    }
}

/// `a`, `b`, … as in the papers.
pub fn param_name(param: Param) -> String {
    const LETTERS: Param = 26;
    if param < LETTERS { char::from(b'a' + param as u8).to_string() } else { format!("p{param}") }
}

/// A change of the point of view.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct View {
    /// What becomes of each parameter. Without it they stay.
    pub params: Option<Vec<End>>,
    /// What becomes of each port.
    pub ports: Vec<End>,
    /// The look that it gives to the edge of a terminal literal.
    pub look: Option<LookId>,
}

index! {
    /// A view in [`Patterns`].
    ViewId for View
}

/// Numbers patterns and views, and remembers what each view makes of each pattern.
#[derive(Debug, Default)]
pub struct Patterns {
    patterns: Numbering<Pattern>,
    views: Numbering<View>,
    translated: Vec<Vec<Option<PatternId>>>,
}

impl Patterns {
    pub fn get(&self, id: PatternId) -> &Pattern {
        &self.patterns.values[id]
    }

    pub fn add(&mut self, pattern: Pattern) -> PatternId {
        PatternId::new(self.patterns.number(pattern))
    }

    pub fn count(&self) -> usize {
        self.patterns.values.len()
    }

    pub fn view(&mut self, view: View) -> ViewId {
        let id = self.views.number(view);
        self.translated.resize(self.views.values.len(), Vec::new());
        ViewId::new(id)
    }

    /// What a view makes of a pattern. `cost` grows if that was not known.
    pub fn translate(&mut self, view: ViewId, id: PatternId, cost: &mut usize) -> PatternId {
        let known = self.translated.as_mut_slice()[view.index()].as_slice();
        if id.index() < known.len()
            && let Some(result) = known[id.index()]
        {
            return result;
        }
        *cost += 60 + id.index().saturating_sub(known.len()) / 2;
        let View { params, ports, look } = &self.views.values[view];
        let pattern = self.get(id);
        let ends = pattern.ends.iter().map(|&end| match (end, params) {
            (End::Param(param), Some(params)) => params[usize::from(param)],
            (End::Port(port), _) => ports[usize::from(port)],
            // Apart from the new nodes that the view brings in, which are numbered as nodes of a rule.
            (End::New(number), _) => End::New(u16::MAX - number),
            _ => end,
        });
        let look = look.unwrap_or(pattern.look);
        let result = self.add(Pattern { look, ..Pattern::new(pattern.symbol, ends.collect()) });
        *slot(&mut self.translated[view.index()], id.index()) = Some(result);
        result
    }
}
