//! Patterns, by which a grammar's terminals pick out the nodes and edges of a file, as a lexer's pick out tokens.
//!
//! The analysis sorts a grammar's patterns with the most exact first, so that here the first that fits wins.

use crate::ids::NodeId;
use crate::names::Names;
use alloc::{borrow::Cow, vec, vec::Vec};

/// A test of a label, or of an attribute's value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Text {
    /// `"task"`
    Whole(Cow<'static, str>),
    /// `"op" ..`
    Beginning(Cow<'static, str>),
    /// `.. "Task"`
    Ending(Cow<'static, str>),
    /// `_`
    Any,
}

impl Text {
    fn fits(&self, text: &str) -> bool {
        match self {
            Self::Whole(whole) => text == whole,
            Self::Beginning(beginning) => text.starts_with(&**beginning),
            Self::Ending(ending) => text.ends_with(&**ending),
            Self::Any => true,
        }
    }
}

/// An attribute that must be there, with a value that fits one of several tests.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    /// Its name.
    pub name: Cow<'static, str>,
    /// The tests.
    pub values: Cow<'static, [Text]>,
}

/// What a pattern looks at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Test {
    /// The label. Only [`Text::Any`] fits a node that has none.
    Label(Text),
    /// All of these attributes.
    Attributes(Cow<'static, [Attribute]>),
}

/// What becomes of a node or an edge of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pick {
    /// It is an edge of the terminal with this number.
    Terminal(u32),
    /// It is left out.
    Ignored,
    /// No pattern takes it.
    Nothing,
}

/// One alternative of the pattern of a terminal or of `ignore`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// It takes only edges with this many nodes. A file's node counts as an edge with one.
    pub arity: usize,
    /// What they must fit.
    pub test: Test,
    /// What becomes of them.
    pub pick: Pick,
}

/// What the first pattern that fits makes of an element. `attribute` gives the value for a name.
pub fn pick<'a>(
    patterns: &[Pattern],
    arity: usize,
    label: Option<&str>,
    attribute: impl Fn(&str) -> Option<&'a str>,
) -> Pick {
    let holds = |wanted: &Attribute| {
        attribute(&wanted.name).is_some_and(|value| wanted.values.iter().any(|text| text.fits(value)))
    };
    let fits = |pattern: &&Pattern| match &pattern.test {
        _ if pattern.arity != arity => false,
        Test::Label(text) => label.map_or(*text == Text::Any, |label| text.fits(label)),
        Test::Attributes(all) => all.iter().all(holds),
    };
    patterns.iter().find(fits).map_or(Pick::Nothing, |pattern| pattern.pick)
}

/// As [`pick`], for an edge that has nothing but a label.
pub fn pick_label(patterns: &[Pattern], arity: usize, label: &str) -> Pick {
    pick(patterns, arity, Some(label), |name| (name == LABEL).then_some(label))
}

/// The attribute that holds the label, in every format.
pub const LABEL: &str = "label";

/// Whether the patterns can leave anything out.
pub fn ignores(patterns: &[Pattern]) -> bool {
    patterns.iter().any(|pattern| pattern.pick == Pick::Ignored)
}

/// Which nodes stay when edges are ignored: all but those that lose every edge. One that never had any stays.
#[derive(Debug)]
pub struct Survey {
    has_lost: Vec<bool>,
    has_kept: Vec<bool>,
}

impl Survey {
    /// For a graph with so many nodes.
    pub fn new(nodes: usize) -> Self {
        Self { has_lost: vec![false; nodes], has_kept: vec![false; nodes] }
    }

    /// Notes an edge. A node that the graph lacks is passed over.
    pub fn edge(&mut self, nodes: impl IntoIterator<Item = NodeId>, is_ignored: bool) {
        let flags = if is_ignored { &mut self.has_lost } else { &mut self.has_kept };
        for node in nodes {
            flags.get_mut(node.index()).into_iter().for_each(|flag| *flag = true);
        }
    }

    /// The new numbers of the nodes.
    pub fn finish(self) -> Renumbering {
        let stays = || self.has_kept.iter().zip(&self.has_lost).map(|(&has_kept, &has_lost)| has_kept || !has_lost);
        if stays().all(|stays| stays) {
            return Renumbering::default();
        }
        let mut unused = (0..).map(NodeId::new);
        Renumbering(stays().map(|stays| if stays { unused.next() } else { None }).collect())
    }
}

/// The new number of each node that stays. The default keeps all.
#[derive(Debug, Default)]
pub struct Renumbering(Vec<Option<NodeId>>);

impl Renumbering {
    /// Whether every node stays.
    pub fn keeps_all(&self) -> bool {
        self.0.is_empty()
    }

    /// The new number of a node, unless it is left out.
    pub fn get(&self, node: NodeId) -> Option<NodeId> {
        self.0.get(node.index()).copied().unwrap_or(Some(node))
    }

    /// The old numbers of those among so many nodes that stay.
    pub fn staying(&self, nodes: usize) -> impl Iterator<Item = NodeId> {
        (0..nodes).map(NodeId::new).filter(|&node| self.get(node).is_some())
    }

    /// The names of the nodes that stay.
    pub fn names(&self, all: &Names) -> Names {
        let mut names = Names::new();
        self.staying(all.count()).for_each(|node| names.push(all.get(node.index()).unwrap_or_default()));
        names
    }
}
