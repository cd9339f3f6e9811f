//! Finds the loops and joins of a machine, so that its jumps become `continue` and `break`.
//!
//! Each block is nested in the one that dominates it. A block that cannot be, because a cycle has several ways in or
//! the nesting would get too deep for the compiler, is a *head*: it is reached through a `match` on its number. Where
//! there are few heads, each also follows a labelled block around the earlier ones, so a jump forwards needs no `match`.

use hrg_analysis::predictive::plan::{BlockId, Exit, Machine};

/// How deeply blocks are nested at most.
const MOST_DEPTH: usize = 48;

/// The most joins after one block, each of which nests its code once more.
const MOST_JOINS: usize = 24;
/// The most heads that follow labelled blocks.
const FEW_HEADS: usize = 24;

/// How a jump is written.
pub enum Jump {
    /// The target's code stands right here.
    Inline,
    /// The target begins a loop around the jump.
    Continue,
    /// The target follows a labelled block around the jump.
    Break,
    /// The target is a head.
    Dispatch,
}

/// The shape of a machine, whose blocks are in reverse postorder.
pub struct Structure {
    /// Each block's immediate dominator. A head has none.
    parents: Vec<Option<usize>>,
    /// How many jumps lead forwards to each block.
    ways_in: Vec<usize>,
    /// Whether a jump from inside leads back to each block.
    pub is_loop: Vec<bool>,
    /// For each block, those that it dominates and that several jumps lead to, in order.
    pub joins: Vec<Vec<BlockId>>,
    /// Whether the heads follow labelled blocks.
    pub has_few_heads: bool,
}

impl Structure {
    pub fn new(machine: &Machine) -> Self {
        let count = machine.blocks.len();
        let mut sources = vec![Vec::new(); count];
        for (source, block) in machine.blocks.iter().enumerate() {
            block.exit.targets().into_iter().for_each(|target| sources[target.index()].push(source));
        }
        let ways_in = sources
            .iter()
            .enumerate()
            .map(|(target, sources)| sources.iter().filter(|&&source| source < target).count());
        let mut structure = Self {
            parents: vec![None; count],
            ways_in: ways_in.collect(),
            is_loop: Vec::new(),
            joins: Vec::new(),
            has_few_heads: false,
        };
        let mut is_head = vec![false; count];
        loop {
            structure.nest(&sources, &is_head);
            let misfits = structure.misfits(machine, &sources);
            if misfits.is_empty() {
                return Self { has_few_heads: structure.heads().count() <= FEW_HEADS, ..structure };
            }
            misfits.into_iter().for_each(|block| is_head[block] = true);
        }
    }

    /// Backward jumps are left out, which is right once each leads to a dominator or to a head.
    fn nest(&mut self, sources: &[Vec<usize>], is_head: &[bool]) {
        self.joins = vec![Vec::new(); sources.len()];
        for (block, sources) in sources.iter().enumerate() {
            let forward =
                sources.iter().filter(|&&source| source < block && !is_head[block]).map(|&source| Some(source));
            self.parents[block] = forward.reduce(|a, b| self.common_dominator(a?, b?)).flatten();
            if let (Some(parent), 2..) = (self.parents[block], self.ways_in[block]) {
                self.joins[parent].push(BlockId::new(block));
            }
        }
        let loops = sources
            .iter()
            .enumerate()
            .map(|(block, sources)| sources.iter().any(|&source| self.dominates(block, source)));
        self.is_loop = loops.collect();
    }

    fn misfits(&self, machine: &Machine, sources: &[Vec<usize>]) -> Vec<usize> {
        let mut depths = vec![0; sources.len()];
        let mut misfits = Vec::new();
        for (block, parent) in self.parents.iter().enumerate() {
            let Some(parent) = *parent else { continue };
            // Too many joins become heads themselves, and then nest nothing.
            let is_crowded = self.joins[parent].len() > MOST_JOINS;
            depths[block] = depths[parent] + 1 + if is_crowded { 0 } else { self.joins[parent].len() };
            // A block with many cases leaves room for them, or else each would become a head.
            let has_many_cases = matches!(&machine.blocks[block].exit, Exit::Return(cases) if cases.len() > MOST_JOINS);
            let is_too_deep = depths[block] > if has_many_cases { MOST_DEPTH / 3 } else { MOST_DEPTH };
            let has_side_door = sources[block].iter().any(|&source| source >= block && !self.dominates(block, source));
            if has_side_door || (is_crowded && self.ways_in[block] > 1) || is_too_deep {
                depths[block] = 0;
                misfits.push(block);
            }
        }
        misfits
    }

    fn common_dominator(&self, mut a: usize, mut b: usize) -> Option<usize> {
        while a != b {
            (a, b) = (a.min(b), self.parents[a.max(b)]?);
        }
        Some(a)
    }

    fn dominates(&self, upper: usize, lower: usize) -> bool {
        upper <= lower && self.common_dominator(upper, lower) == Some(upper)
    }

    fn head_of(&self, block: usize) -> usize {
        std::iter::successors(Some(block), |&block| self.parents[block]).last().unwrap_or(block)
    }

    /// Whether a jump reaches a head through the `match`.
    pub fn is_dispatched(&self, machine: &Machine, head: BlockId) -> bool {
        let sources = machine.blocks.iter().enumerate().filter(|(_, block)| block.exit.targets().contains(&head));
        sources.into_iter().any(|(source, _)| matches!(self.jump(BlockId::new(source), head), Jump::Dispatch))
    }

    pub fn heads(&self) -> impl Iterator<Item = BlockId> {
        (0..self.parents.len()).filter(|&block| self.parents[block].is_none()).map(BlockId::new)
    }

    pub fn jump(&self, from: BlockId, to: BlockId) -> Jump {
        match (self.parents[to.index()], self.ways_in[to.index()]) {
            _ if self.dominates(to.index(), from.index()) => Jump::Continue,
            (None, _) if self.has_few_heads && self.head_of(from.index()) < to.index() => Jump::Break,
            (None, _) => Jump::Dispatch,
            (_, 1) => Jump::Inline,
            _ => Jump::Break,
        }
    }
}
