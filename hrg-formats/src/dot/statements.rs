//! The grammar of DOT. Subgraphs nest on stacks of our own, so their depth has no limit.

use hrg_runtime::NodeId;

use super::graph::{Graph, Listed};
use super::lexer::{Keyword, Token};
use super::scopes::{Kind, Operand, Scopes};
use super::tokens::Tokens;
use crate::input::Malformed;

/// An operand of a statement that has not ended yet.
struct Pending {
    operand: Operand,
    /// The depth of the scope that the statement stands in.
    depth: usize,
    offset: usize,
}

struct Reader<'t, 'g, 'd> {
    tokens: Tokens<'t>,
    graph: &'g mut Graph<'d>,
    scopes: Scopes<'t>,
    /// The operands so far of the current statement of each open scope.
    operands: Vec<Pending>,
    listed: Listed,
    tails: Vec<NodeId>,
    heads: Vec<NodeId>,
}

/// Reads one graph, and gives what is known of its subgraphs.
pub fn read<'t>(text: &'t str, graph: &mut Graph<'_>) -> Result<Scopes<'t>, Malformed> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        graph,
        scopes: Scopes::default(),
        operands: Vec::new(),
        listed: Listed::default(),
        tails: Vec::new(),
        heads: Vec::new(),
    };
    reader.header()?;
    reader.body()?;
    Ok(reader.scopes)
}

impl Reader<'_, '_, '_> {
    fn header(&mut self) -> Result<(), Malformed> {
        self.graph.strict = self.tokens.eat(Token::Keyword(Keyword::Strict));
        self.graph.directed = self.tokens.eat(Token::Keyword(Keyword::Digraph));
        if !self.graph.directed && !self.tokens.eat(Token::Keyword(Keyword::Graph)) {
            return Err(self.tokens.expected("`digraph` or `graph`"));
        }
        if self.tokens.at_id() {
            self.graph.draft.name = Some(self.tokens.id("a name")?.into_owned());
        }
        let brace = self.open_brace()?;
        self.scopes.open(brace);
        Ok(())
    }

    fn open_brace(&mut self) -> Result<usize, Malformed> {
        let offset = self.tokens.start;
        if self.tokens.eat_mark(b'{') { Ok(offset) } else { Err(self.tokens.expected("`{`")) }
    }

    fn body(&mut self) -> Result<(), Malformed> {
        loop {
            self.tokens.warm(&self.graph.draft.names);
            let after_link = self.operands.last().is_some_and(|last| last.depth == self.scopes.depth());
            match self.tokens.next {
                Some(Token::Word | Token::Quoted | Token::Html) => self.nodes(after_link)?,
                Some(Token::Mark(b'{') | Token::Keyword(Keyword::Subgraph)) => self.open_subgraph()?,
                _ if after_link => return Err(self.tokens.expected("a node or a subgraph")),
                Some(Token::Mark(b';')) => self.tokens.advance(),
                Some(Token::Keyword(Keyword::Node)) => self.defaults(Some(Kind::Node))?,
                Some(Token::Keyword(Keyword::Edge)) => self.defaults(Some(Kind::Edge))?,
                Some(Token::Keyword(Keyword::Graph)) => self.defaults(None)?,
                Some(Token::Mark(b'}')) if self.scopes.depth() == 1 => break,
                Some(Token::Mark(b'}')) => {
                    let brace = self.scopes.brace();
                    let operand = self.scopes.close(self.tokens.start);
                    self.tokens.advance();
                    self.operand(operand, brace)?;
                }
                None => return Err(Malformed::new(self.scopes.brace(), "this `{` is never closed")),
                Some(_) => return Err(self.tokens.expected("a statement or `}`")),
            }
        }
        self.tokens.advance();
        match self.tokens.next {
            None => Ok(()),
            Some(_) => Err(self.tokens.expected("nothing after the `}` that closes the graph")),
        }
    }

    fn open_subgraph(&mut self) -> Result<(), Malformed> {
        let named = self.tokens.eat(Token::Keyword(Keyword::Subgraph)) && self.tokens.at_id();
        let name = if named { Some(self.tokens.id("a name")?) } else { None };
        let brace = self.open_brace()?;
        match name {
            Some(name) => {
                self.scopes.open_named(name, brace, &mut self.graph.draft.elements, &mut self.graph.allowance)?
            }
            None => self.scopes.open(brace),
        }
        Ok(())
    }

    /// Reads `node […]` or `edge […]`, or without a kind `graph […]`.
    fn defaults(&mut self, kind: Option<Kind>) -> Result<(), Malformed> {
        let offset = self.tokens.start;
        self.tokens.advance();
        if self.tokens.next != Some(Token::Mark(b'[')) {
            return Err(self.tokens.expected("`[` after this keyword (quote it to use it as a name)"));
        }
        self.attributes(kind.is_none())?;
        let Some(kind) = kind else { return Ok(()) };
        for &setting in &self.listed.settings {
            let cost = self.scopes.set_default(kind, setting, &mut self.graph.draft.elements);
            self.graph.allowance.spend(cost, offset)?;
        }
        Ok(())
    }

    fn graph_attribute(&mut self, name: &str, value: &str) {
        if name == "cluster" {
            self.scopes.set_cluster(["true", "yes", "1"].iter().any(|truth| truth.eq_ignore_ascii_case(value)));
        }
    }

    /// Reads `a`, `a:port, b` or the statement `name = value`.
    #[inline]
    fn nodes(&mut self, after_link: bool) -> Result<(), Malformed> {
        let first = self.scopes.mentions.len();
        let start = self.tokens.start;
        let mut name = self.tokens.id("a node")?;
        if !after_link && self.tokens.eat_mark(b'=') {
            let value = self.tokens.id("a value")?;
            self.graph_attribute(&name, &value);
            return Ok(());
        }
        let mut offset = start;
        loop {
            let node = self.graph.draft.node(&name, self.scopes.defaults(Kind::Node), offset);
            self.scopes.mentions.push(node);
            for _port_and_compass_point in 0..2 {
                if self.tokens.eat_mark(b':') {
                    self.tokens.id("a port")?;
                }
            }
            if !self.tokens.eat_mark(b',') {
                return self.operand(Operand::Nodes(first..self.scopes.mentions.len()), start);
            }
            offset = self.tokens.start;
            name = self.tokens.id("a node")?;
        }
    }

    /// Goes on from an operand, to the next or to the statement's end.
    #[inline]
    fn operand(&mut self, operand: Operand, offset: usize) -> Result<(), Malformed> {
        self.operands.push(Pending { operand, depth: self.scopes.depth(), offset });
        if self.tokens.next != Some(Token::Link) {
            return self.end_statement();
        }
        if self.tokens.spelling().ends_with('>') != self.graph.directed {
            let expected = if self.graph.directed { "`->` in a digraph" } else { "`--` in an undirected graph" };
            return Err(self.tokens.expected(expected));
        }
        self.tokens.advance();
        Ok(())
    }

    fn end_statement(&mut self) -> Result<(), Malformed> {
        self.attributes(false)?;
        let Reader { graph, scopes, listed, tails, heads, .. } = self;
        let first = self.operands.iter().rposition(|outer| outer.depth < scopes.depth()).map_or(0, |outer| outer + 1);
        match &self.operands[first..] {
            [Pending { operand: Operand::Nodes(nodes), offset, .. }] => {
                graph.set_nodes(&scopes.mentions[nodes.clone()], listed, *offset)?;
            }
            [] | [_] => {}
            chain @ [start, ..] => {
                scopes.members(&start.operand, tails, &mut graph.allowance, start.offset)?;
                for (tail, head) in chain.iter().zip(&chain[1..]) {
                    scopes.members(&head.operand, heads, &mut graph.allowance, head.offset)?;
                    graph.join([tails, heads], scopes.defaults(Kind::Edge), listed, tail.offset)?;
                    std::mem::swap(tails, heads);
                }
            }
        }
        self.operands.truncate(first);
        scopes.end_statement();
        Ok(())
    }

    /// Reads any number of `[name=value, …]`.
    #[inline]
    fn attributes(&mut self, of_graph: bool) -> Result<(), Malformed> {
        self.listed.settings.clear();
        self.listed.key = None;
        while self.tokens.eat_mark(b'[') {
            while !self.tokens.eat_mark(b']') {
                let name = self.tokens.id("an attribute or `]`")?;
                if !self.tokens.eat_mark(b'=') {
                    return Err(self.tokens.expected("`=` after the attribute's name"));
                }
                let is_html = self.tokens.next == Some(Token::Html);
                let value = self.tokens.id("a value")?;
                if of_graph {
                    self.graph_attribute(&name, &value);
                } else {
                    let is_key = name == "key" && !value.is_empty();
                    let setting = self.graph.setting(&name, value, is_html);
                    self.listed.settings.push(setting);
                    self.listed.key = is_key.then_some(setting).or(self.listed.key);
                }
                let _ = self.tokens.eat_mark(b',') || self.tokens.eat_mark(b';');
            }
        }
        Ok(())
    }
}
