//! Graphviz's DOT language. Subgraphs nest on a stack of our own, so their depth has no limit.

mod lexer;
mod model;
mod tokens;

use hrg::dynamic::Graph;

use crate::input::Malformed;
pub use lexer::{Graphs, begins_graph};
use lexer::{Keyword, Token};
use model::{Defaults, Label, Model, Operand};
use tokens::Tokens;

/// Reads one graph.
pub fn read(text: &str) -> Result<Graph, Malformed> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        model: Model::new(text.len()),
        scope: Scope::default(),
        outer: Vec::new(),
        operands: Vec::new(),
    };
    reader.header()?;
    reader.body()?;
    reader.model.finish()
}

/// A pair of braces that is open.
#[derive(Default)]
struct Scope {
    brace: usize,
    subgraph: usize,
    defaults: Defaults,
    first_mention: usize,
    /// Where the operands of its current statement begin.
    first_operand: usize,
}

struct Reader<'t> {
    tokens: Tokens<'t>,
    model: Model<'t>,
    scope: Scope,
    outer: Vec<Scope>,
    /// The operands so far of the current statement of each open scope.
    operands: Vec<Operand>,
}

impl Reader<'_> {
    fn header(&mut self) -> Result<(), Malformed> {
        self.model.strict = self.tokens.eat(Token::Keyword(Keyword::Strict));
        self.model.directed = self.tokens.eat(Token::Keyword(Keyword::Digraph));
        if !self.model.directed && !self.tokens.eat(Token::Keyword(Keyword::Graph)) {
            return Err(self.tokens.expected("`digraph` or `graph`"));
        }
        if self.tokens.at_id() {
            self.tokens.id("a name")?;
        }
        self.scope.brace = self.open_brace()?;
        Ok(())
    }

    fn open_brace(&mut self) -> Result<usize, Malformed> {
        let offset = self.tokens.start;
        if self.tokens.eat_mark(b'{') { Ok(offset) } else { Err(self.tokens.expected("`{`")) }
    }

    fn body(&mut self) -> Result<(), Malformed> {
        loop {
            let after_link = self.operands.len() > self.scope.first_operand;
            match self.tokens.next {
                Some(Token::Mark(b'{') | Token::Keyword(Keyword::Subgraph)) => self.open_subgraph()?,
                Some(Token::Word | Token::Quoted | Token::Html) => self.nodes(after_link)?,
                _ if after_link => return Err(self.tokens.expected("a node or a subgraph")),
                Some(Token::Mark(b';')) => _ = self.tokens.advance(),
                Some(Token::Keyword(kind @ (Keyword::Graph | Keyword::Node | Keyword::Edge))) => self.defaults(kind)?,
                Some(Token::Mark(b'}')) => {
                    self.tokens.advance();
                    let Some(outer) = self.outer.pop() else { break };
                    let Scope { subgraph, first_mention, .. } = std::mem::replace(&mut self.scope, outer);
                    self.model.subgraphs[subgraph].mentions.push(first_mention..self.model.mentions.len());
                    self.operand(Operand::Subgraph(subgraph))?;
                }
                None => return Err(Malformed::new(self.scope.brace, "this `{` is never closed")),
                Some(_) => return Err(self.tokens.expected("a statement or `}`")),
            }
        }
        match self.tokens.next {
            None => Ok(()),
            Some(_) => Err(self.tokens.expected("nothing after the `}` that closes the graph")),
        }
    }

    fn open_subgraph(&mut self) -> Result<(), Malformed> {
        let named = self.tokens.eat(Token::Keyword(Keyword::Subgraph)) && self.tokens.at_id();
        let name = if named { Some(self.tokens.id("a name")?.text) } else { None };
        let subgraph = self.model.subgraph(self.scope.subgraph, name);
        let own = self.model.subgraphs[subgraph].defaults;
        let inherited = self.scope.defaults;
        let inner = Scope {
            brace: self.open_brace()?,
            subgraph,
            defaults: Defaults { node: own.node.or(inherited.node), edge: own.edge.or(inherited.edge) },
            first_mention: self.model.mentions.len(),
            first_operand: self.operands.len(),
        };
        self.outer.push(std::mem::replace(&mut self.scope, inner));
        Ok(())
    }

    fn defaults(&mut self, kind: Keyword) -> Result<(), Malformed> {
        self.tokens.advance();
        if self.tokens.next != Some(Token::Mark(b'[')) {
            return Err(self.tokens.expected("`[` after this keyword (quote it to use it as a name)"));
        }
        let Some(label) = self.attributes()? else { return Ok(()) };
        for defaults in [&mut self.scope.defaults, &mut self.model.subgraphs[self.scope.subgraph].defaults] {
            match kind {
                Keyword::Node => defaults.node = Some(label),
                Keyword::Edge => defaults.edge = Some(label),
                _ => {}
            }
        }
        Ok(())
    }

    /// Reads `a`, `a:port, b` or the statement `name = value`.
    fn nodes(&mut self, after_link: bool) -> Result<(), Malformed> {
        let first = self.model.mentions.len();
        let mut name = self.tokens.id("a node")?;
        if !after_link && self.tokens.eat_mark(b'=') {
            return self.tokens.id("a value").map(drop);
        }
        loop {
            self.model.mention(name.text, self.scope.defaults.node);
            for _port_and_compass_point in 0..2 {
                if self.tokens.eat_mark(b':') {
                    self.tokens.id("a port")?;
                }
            }
            if !self.tokens.eat_mark(b',') {
                return self.operand(Operand::Nodes(first..self.model.mentions.len()));
            }
            name = self.tokens.id("a node")?;
        }
    }

    /// Goes on from an operand, to the next or to the statement's end.
    fn operand(&mut self, operand: Operand) -> Result<(), Malformed> {
        self.operands.push(operand);
        if self.tokens.next == Some(Token::Link) {
            let (link, expected) =
                if self.model.directed { ("->", "`->` in a digraph") } else { ("--", "`--` in an undirected graph") };
            if self.tokens.spelling() != link {
                return Err(self.tokens.expected(expected));
            }
            self.tokens.advance();
            return Ok(());
        }
        let offset = self.tokens.start;
        let label = self.attributes()?;
        match (&self.operands[self.scope.first_operand..], label) {
            ([Operand::Nodes(nodes)], Some(label)) => self.model.relabel(nodes.clone(), label),
            ([_], _) => {}
            (operands, _) => self.model.link(operands, label, self.scope.defaults.edge, offset)?,
        }
        self.operands.truncate(self.scope.first_operand);
        Ok(())
    }

    /// Reads any number of `[name=value, …]`, and returns the last label among them.
    fn attributes(&mut self) -> Result<Option<Label>, Malformed> {
        let mut label = None;
        while self.tokens.eat_mark(b'[') {
            while !self.tokens.eat_mark(b']') {
                let name = self.tokens.id("an attribute or `]`")?;
                if !self.tokens.eat_mark(b'=') {
                    return Err(self.tokens.expected("`=` after the attribute's name"));
                }
                let value = self.tokens.id("a value")?;
                if name.text == "label" {
                    label = Some(self.model.label(value));
                }
                let _ = self.tokens.eat_mark(b',') || self.tokens.eat_mark(b';');
            }
        }
        Ok(label)
    }
}
