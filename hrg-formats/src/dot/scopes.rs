//! The braces that are open, with their defaults, and the nodes that each subgraph has.
//!
//! Every mention of a node is noted in order, so that a subgraph at any depth is a range of mentions. A pair of braces
//! takes eight bytes unless it has a name or settings of its own, so their depth needs no limit.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;
use hrg_runtime::NodeId;

use super::allowance::Allowance;
use crate::input::Malformed;
use crate::model::{Elements, List, Setting};

/// What `node […]` and `edge […]` are about.
#[derive(Clone, Copy)]
pub enum Kind {
    Node,
    Edge,
}

/// The attributes that new elements get, for each [`Kind`].
type Defaults = [List; 2];

/// A subgraph with a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SubgraphId(u32);

/// One end of an edge statement.
#[derive(Clone)]
pub enum Operand {
    /// A list of nodes, as mentions.
    Nodes(Range<usize>),
    /// A subgraph without a name, as mentions.
    Braces(Range<usize>),
    Named(SubgraphId),
}

struct Scope {
    brace: u32,
    first_mention: u32,
}

/// What holds in a scope and in those inside it.
#[derive(Clone, Copy, Default)]
struct Context {
    /// How many scopes are open in that one.
    depth: u32,
    subgraph: Option<SubgraphId>,
    defaults: Defaults,
    is_cluster: bool,
}

/// A named subgraph can be opened again, and then keeps its nodes and its own defaults.
struct Subgraph<'t> {
    name: Cow<'t, str>,
    first_brace: u32,
    mentions: Vec<Range<u32>>,
    defaults: Defaults,
}

/// One pair of braces of a cluster that lies in no other.
pub struct ClusterPart {
    /// The first brace of the cluster, which tells it from the others.
    pub cluster: usize,
    pub name: Option<String>,
    /// From the opening brace to the closing one.
    pub extent: Range<usize>,
    pub mentions: Range<usize>,
}

#[derive(Default)]
pub struct Scopes<'t> {
    pub mentions: Vec<NodeId>,
    /// How many of them a named subgraph or a cluster still needs.
    needed: usize,
    pub clusters: Vec<ClusterPart>,
    open: Vec<Scope>,
    context: Context,
    outer_contexts: Vec<Context>,
    subgraphs: Vec<Subgraph<'t>>,
    /// By the first brace of the subgraph around it, and its name.
    subgraph_ids: HashMap<(u32, Cow<'t, str>), SubgraphId>,
}

impl<'t> Scopes<'t> {
    /// How many are open. That of the graph itself is the first.
    #[inline]
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The offset of the innermost open brace.
    pub fn brace(&self) -> usize {
        self.open.last().map_or(0, |scope| scope.brace as usize)
    }

    #[inline]
    pub fn defaults(&self, kind: Kind) -> List {
        self.context.defaults[kind as usize]
    }

    pub fn open(&mut self, brace: usize) {
        self.open.push(Scope { brace: brace as u32, first_mention: self.mentions.len() as u32 });
    }

    pub fn open_named(
        &mut self,
        name: Cow<'t, str>,
        brace: usize,
        elements: &mut Elements,
        allowance: &mut Allowance,
    ) -> Result<(), Malformed> {
        let is_cluster = name.get(.."cluster".len()).is_some_and(|start| start.eq_ignore_ascii_case("cluster"));
        let parent = self.first_brace();
        let id = *self.subgraph_ids.entry((parent, name.clone())).or_insert_with(|| {
            let defaults = Defaults::default();
            self.subgraphs.push(Subgraph { name, first_brace: brace as u32, mentions: Vec::new(), defaults });
            SubgraphId(self.subgraphs.len() as u32 - 1)
        });
        self.open(brace);
        self.own_context().subgraph = Some(id);
        self.context.is_cluster = is_cluster;
        for kind in [Kind::Node, Kind::Edge] {
            let own = self.subgraphs[id.0 as usize].defaults[kind as usize];
            for setting in elements.attributes.settings(own).collect::<Vec<_>>() {
                let (list, cost) = elements.attributes.replace(self.defaults(kind), setting);
                allowance.spend(cost, brace)?;
                self.context.defaults[kind as usize] = list;
            }
        }
        Ok(())
    }

    /// Closes the innermost scope at the offset `end`, and gives what it stands for in an edge statement.
    pub fn close(&mut self, end: usize) -> Operand {
        let mentions = self.open.last().map_or(0, |scope| scope.first_mention as usize)..self.mentions.len();
        let mut operand = Operand::Braces(mentions.clone());
        if self.has_own_context() {
            if self.context.is_cluster && self.depth() > 1 {
                self.note_cluster(end, mentions.clone());
            }
            if let Some(id) = self.context.subgraph {
                let parts = &mut self.subgraphs[id.0 as usize].mentions;
                // Most subgraphs are opened once.
                parts.reserve_exact(usize::from(parts.is_empty()));
                parts.push(mentions.start as u32..mentions.end as u32);
                self.needed = mentions.end;
                operand = Operand::Named(id);
            }
            self.context = self.outer_contexts.pop().unwrap_or_default();
        }
        self.open.pop();
        operand
    }

    fn note_cluster(&mut self, end: usize, mentions: Range<usize>) {
        let extent = self.brace()..end;
        while self.clusters.pop_if(|inner| inner.extent.start > extent.start).is_some() {}
        let name = self.context.subgraph.map(|id| self.subgraphs[id.0 as usize].name.to_string());
        self.needed = mentions.end;
        self.clusters.push(ClusterPart { cluster: self.first_brace() as usize, name, extent, mentions });
    }

    /// Follows `cluster=true` or `cluster=false`.
    pub fn set_cluster(&mut self, is_cluster: bool) {
        self.own_context().is_cluster |= is_cluster;
    }

    /// Sets a default, and says what that has cost.
    pub fn set_default(&mut self, kind: Kind, setting: Setting, elements: &mut Elements) -> usize {
        let context = self.own_context();
        let (list, cost) = elements.attributes.replace(context.defaults[kind as usize], setting);
        context.defaults[kind as usize] = list;
        if let Some(id) = context.subgraph {
            let own = &mut self.subgraphs[id.0 as usize].defaults[kind as usize];
            *own = elements.attributes.replace(*own, setting).0;
        }
        cost
    }

    /// After a statement outside of all subgraphs, no one will ask for its mentions.
    #[inline]
    pub fn end_statement(&mut self) {
        if self.depth() == 1 {
            self.mentions.truncate(self.needed);
        }
    }

    /// Puts the nodes of an operand into `members`: those of a subgraph once each, and in the order of the graph.
    #[inline]
    pub fn members(
        &self,
        operand: &Operand,
        members: &mut Vec<NodeId>,
        allowance: &mut Allowance,
        offset: usize,
    ) -> Result<(), Malformed> {
        members.clear();
        let mut add = |mentions: Range<usize>| {
            allowance.spend(1 + mentions.len(), offset).map(|()| members.extend(&self.mentions[mentions]))
        };
        match operand {
            Operand::Nodes(mentions) => {
                self.mentions[mentions.clone()].iter().for_each(|&node| members.push(node));
                return Ok(());
            }
            Operand::Braces(mentions) => add(mentions.clone())?,
            Operand::Named(id) => {
                let mut parts = self.subgraphs[id.0 as usize].mentions.iter();
                parts.try_for_each(|part| add(part.start as usize..part.end as usize))?;
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(())
    }

    /// The first brace of the innermost subgraph, which is the same each time that it is opened.
    fn first_brace(&self) -> u32 {
        match self.context.subgraph {
            Some(id) if self.has_own_context() => self.subgraphs[id.0 as usize].first_brace,
            _ => self.brace() as u32,
        }
    }

    fn has_own_context(&self) -> bool {
        self.context.depth as usize == self.depth()
    }

    fn own_context(&mut self) -> &mut Context {
        if !self.has_own_context() {
            let own = Context { depth: self.depth() as u32, defaults: self.context.defaults, ..Context::default() };
            self.outer_contexts.push(std::mem::replace(&mut self.context, own));
        }
        &mut self.context
    }
}
