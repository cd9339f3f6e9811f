//! Reads the brackets of a PENMAN graph, on a stack of our own.

use super::lexer::{self, Token};
use crate::input::Malformed;

/// What a role leads to.
#[derive(Clone, Copy)]
pub enum Target<'t> {
    /// A bracket, by its number.
    Node(usize),
    /// A variable if some bracket has this name, else a constant.
    Symbol(&'t str),
    Quoted(&'t str),
    Missing,
}

/// A role with its target.
pub struct Branch<'t> {
    /// The bracket that it stands in.
    pub node: usize,
    pub role: &'t str,
    pub target: Target<'t>,
    pub offset: usize,
}

/// A graph as it is written: its brackets' variables, and its roles.
#[derive(Default)]
pub struct Tree<'t> {
    pub variables: Vec<Option<&'t str>>,
    pub branches: Vec<Branch<'t>>,
}

/// The role that `/` is short for.
pub const CONCEPT: &str = "instance";

pub fn read(text: &str) -> Result<Tree<'_>, Malformed> {
    Reader::new(text).tree()
}

struct Reader<'t> {
    text: &'t str,
    /// The next token that is not blank, and its extent. `None` at the end.
    token: Option<Token>,
    start: usize,
    end: usize,
}

impl<'t> Reader<'t> {
    fn new(text: &'t str) -> Reader<'t> {
        Reader { text, token: None, start: 0, end: 0 }
    }

    fn tree(mut self) -> Result<Tree<'t>, Malformed> {
        let mut tree = Tree::default();
        // The number and the offset of each bracket that is open.
        let mut open: Vec<(usize, usize)> = Vec::new();
        self.advance()?;
        if self.token != Some(Token::Open) {
            return Err(self.stray("`(` to begin a graph"));
        }
        self.open_node(&mut tree, &mut open)?;
        while let Some(&(node, offset)) = open.last() {
            match self.token {
                None => return Err(Malformed::new(offset, "this `(` is never closed")),
                Some(Token::Close) => {
                    open.pop();
                    self.advance()?;
                }
                Some(Token::Role) => {
                    let offset = self.start;
                    let role = &self.aligned()?[1..];
                    if self.token == Some(Token::Open) {
                        tree.branches.push(Branch { node, role, target: Target::Node(tree.variables.len()), offset });
                        self.open_node(&mut tree, &mut open)?;
                    } else {
                        tree.branches.push(Branch { node, role, target: self.atom()?, offset });
                    }
                }
                Some(_) => return Err(self.expected("a role such as `:ARG0`, or `)`")),
            }
        }
        match self.token {
            None => Ok(tree),
            Some(_) => Err(self.stray("nothing after the `)` that closes the graph")),
        }
    }

    /// Reads `(`, the variable and the concept.
    fn open_node(&mut self, tree: &mut Tree<'t>, open: &mut Vec<(usize, usize)>) -> Result<(), Malformed> {
        let node = tree.variables.len();
        open.push((node, self.start));
        self.advance()?;
        match self.token {
            Some(Token::Close) | None => tree.variables.push(None),
            Some(Token::Symbol) => tree.variables.push(Some(self.advance()?)),
            Some(_) => return Err(self.expected("a variable")),
        }
        if self.token == Some(Token::Slash) {
            self.advance()?;
            let offset = self.start;
            tree.branches.push(Branch { node, role: CONCEPT, target: self.atom()?, offset });
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<Target<'t>, Malformed> {
        Ok(match self.token {
            Some(Token::Symbol) => Target::Symbol(self.aligned()?),
            Some(Token::Quoted) => Target::Quoted(self.aligned()?),
            _ => Target::Missing,
        })
    }

    /// Passes the token and its alignment, such as `~e.1,2`, and returns the token.
    fn aligned(&mut self) -> Result<&'t str, Malformed> {
        let word = self.advance()?;
        if self.token == Some(Token::Alignment) {
            let marker = &self.text[self.start + 1..self.end];
            let prefixed = marker.strip_prefix(|c: char| c.is_ascii_alphabetic());
            let numbers = prefixed.map_or(marker, |rest| rest.strip_prefix('.').unwrap_or(rest));
            if !numbers.split(',').all(|number| !number.is_empty() && number.bytes().all(|b| b.is_ascii_digit())) {
                return Err(self.expected("an alignment such as `~e.1`"));
            }
            self.advance()?;
        }
        Ok(word)
    }

    /// Passes the token, and returns it.
    fn advance(&mut self) -> Result<&'t str, Malformed> {
        let passed = &self.text[self.start..self.end];
        let mut value_expected = matches!(self.token, Some(Token::Role | Token::Slash));
        self.token = None;
        self.start = self.end;
        while self.start < self.text.len() {
            let Some((token, length)) = lexer::token(&self.text.as_bytes()[self.start..], true) else { break };
            self.end = self.start + length;
            match token {
                Token::Unclosed => return Err(Malformed::new(self.start, "this quote is not closed on its line")),
                Token::Comment if value_expected => {
                    return Err(Malformed::new(self.start, "`#` begins a comment; quote a value that begins with it"));
                }
                Token::Newline => value_expected = false,
                Token::Space | Token::Comment => {}
                _ => {
                    self.token = Some(token);
                    break;
                }
            }
            self.start = self.end;
        }
        Ok(passed)
    }

    /// An error at the token. A quote that is left open later on the line is the likelier cause, and is named instead.
    fn expected(&mut self, what: &str) -> Malformed {
        let error = Malformed::expected(self.start, what, &self.text[self.start..self.end]);
        let line_end = self.text[self.start..].find('\n').map_or(self.text.len(), |length| self.start + length);
        while self.token.is_some() && self.start < line_end {
            match self.advance() {
                Err(later) if later.offset < line_end => return later,
                Err(_) => break,
                Ok(_) => {}
            }
        }
        error
    }

    fn stray(&mut self, expected: &str) -> Malformed {
        match self.token {
            Some(Token::Close) => Malformed::new(self.start, "this `)` closes nothing"),
            _ => self.expected(expected),
        }
    }
}
