//! From pieces to derivations: keeps the readings in which the components of a nonterminal use the same rule.
//!
//! The search goes down from the whole sentence, so it meets only tuples of pieces that something above wants and of
//! which each can be read on its own. A derivation costs at least its root piece plus the slack of its readings. So a
//! search that leaves out whatever needs more than some slack still finds every derivation within it.

use alloc::vec::Vec;
use core::ops::Range;

use hrg_general::budget::Meter;
use hrg_general::forest::{Item, Packed, Piece};
use hrg_runtime::ids::NONE;

use super::pieces::PieceId;
use super::readings::{Readings, Source};
use super::stop::{Stop, charge};
use super::tuples::{Tuple, Tuples};

/// The steps of work in trying a reading in a combination: to bind its variables, and to look its children up.
const STEPS_PER_CHOICE: usize = 2;

/// What each piece takes in [`Matching::listed`], and in the table of its own tuple.
const BYTES_PER_PIECE: usize = 16;

/// The readings of one component of the current tuple, as places in [`Readings::all`].
#[derive(Clone, Debug)]
struct Choices {
    /// Those by rules that are still to come.
    left: Range<usize>,
    /// Those by the current rule.
    run: Range<usize>,
}

/// What the forest knows of one rule.
#[derive(Clone, Copy, Debug)]
struct Use {
    /// Its index in [`Matching::used`].
    token: u32,
    /// The item for its children under the current tuple.
    body: Option<Item>,
}

/// The forest of a sentence. A derivation is spelled as its rules, each after its children.
#[derive(Clone, Debug, Default)]
pub(super) struct Matching {
    pub packed: Packed,
    /// The rule that each token of the forest stands for.
    pub used: Vec<u32>,
    uses: Vec<Use>,
    tuples: Tuples,
    readings: Readings,
    /// By piece, where its readings are, sorted by segment.
    listed: Vec<Option<Range<u32>>>,
    /// The rules found for the current tuple.
    found: Vec<u32>,
    choices: Vec<Choices>,
    /// For each component chosen so far: the next reading to try, and the slack before it.
    chosen: Vec<(usize, f64)>,
    /// The piece of each variable of the current rule.
    variables: Vec<PieceId>,
}

/// What one search is for.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub source: Source<'a>,
    pub gaps: bool,
    pub root: PieceId,
    /// The most slack that a derivation may have.
    pub limit: f64,
}

impl Matching {
    /// Builds the forest. Gives its root, unless it has no derivation.
    pub fn search(&mut self, search: Search<'_>, meter: &mut Meter) -> Result<Option<Item>, Stop> {
        self.clear(search.source);
        let root = self.tuples.reach(&[search.root], 0.0, &mut self.packed);
        while let Some(tuple) = self.tuples.next() {
            self.expand(search, tuple, meter)?;
        }
        // A single piece always has a derivation, unless the limit cut it off.
        let doubtful = self.pruned() || self.tuples.has_several();
        Ok((!doubtful || self.packed.trim(root)).then_some(root))
    }

    /// Whether the last search left anything out.
    pub fn pruned(&self) -> bool {
        self.readings.pruned
    }

    fn clear(&mut self, source: Source<'_>) {
        const UNUSED: Use = Use { token: NONE, body: None };
        self.packed.clear();
        self.used.drain(..).for_each(|rule| self.uses[rule as usize] = UNUSED);
        self.uses.resize(source.rules.origin.len(), UNUSED);
        self.found.clear();
        self.readings.clear();
        self.listed.clear();
        self.listed.resize(source.pieces.pieces.len(), None);
        self.tuples.clear(source.pieces.pieces.len());
    }

    /// The memory in use, apart from the readings.
    fn bytes(&self, source: Source<'_>) -> usize {
        source.pieces.bytes() + BYTES_PER_PIECE * self.listed.len() + self.tuples.bytes() + self.packed.bytes()
    }

    /// Adds the alternatives of a tuple, rule by rule, so that ties do not depend on the limit.
    fn expand(&mut self, search: Search<'_>, tuple: Tuple, meter: &mut Meter) -> Result<(), Stop> {
        if let [piece] = *tuple.pieces(&self.tuples.members) {
            self.expand_single(search, piece, tuple.slack, meter)?;
        } else {
            self.expand_several(search, tuple, meter)?;
        }
        self.found.sort_unstable();
        for rule in self.found.drain(..) {
            let used = &mut self.uses[rule as usize];
            let body = used.body.take().map_or(Piece::NOTHING, Piece::item);
            self.packed.add_pair(tuple.item, [body, Piece::rule(used.token)]);
        }
        Ok(())
    }

    /// A piece is alone in only one tuple, so its readings are not kept.
    fn expand_single(&mut self, search: Search<'_>, piece: PieceId, slack: f64, meter: &mut Meter) -> Result<(), Stop> {
        let held = self.bytes(search.source);
        let below = self.readings.below.len();
        let readings = self.readings.list(search.source, piece, search.limit - slack, meter, held)?;
        for index in readings.clone() {
            let reading = self.readings.all[index];
            let rule = search.source.rules.rule[reading.segment as usize];
            self.variables.resize(search.source.rules.variable_count(rule), PieceId::NONE);
            self.bind(search, index);
            self.apply(search, rule, slack + reading.slack);
        }
        self.readings.all.truncate(readings.start);
        self.readings.below.truncate(below);
        Ok(())
    }

    /// Each component's readings are sorted by rule, so one merge finds the rules that all of them have.
    fn expand_several(&mut self, search: Search<'_>, tuple: Tuple, meter: &mut Meter) -> Result<(), Stop> {
        let Source { pieces, rules, .. } = search.source;
        self.choices.clear();
        for member in tuple.from..tuple.to {
            let readings = self.sorted_readings(search, self.tuples.members[member as usize], tuple.slack, meter)?;
            self.choices.push(Choices { left: readings, run: 0..0 });
        }
        let touch = |pair: &[PieceId]| pieces.pieces[pair[0]].end == pieces.pieces[pair[1]].start;
        let lacks_gap = search.gaps && tuple.pieces(&self.tuples.members).windows(2).any(touch);
        while let Some(first) = self.readings.all[self.choices[0].left.clone()].first() {
            let rule = rules.rule[first.segment as usize];
            for (segment, Choices { left, run }) in rules.segments(rule).zip(&mut self.choices) {
                let readings = &self.readings.all[left.clone()];
                let position = |segment| left.start + readings.partition_point(|reading| reading.segment < segment);
                *run = position(segment)..position(segment + 1);
                left.start = run.end;
            }
            meter.work(1)?;
            // A helper is no nonterminal of the written grammar, so its components may touch.
            let is_allowed = !lacks_gap || rules.origin[rule as usize] == NONE;
            if is_allowed && self.choices.iter().all(|choices| !choices.run.is_empty()) {
                self.combine(search, rule, tuple.slack, meter)?;
            }
        }
        Ok(())
    }

    /// Tuples come in order of slack, so the first to ask for a piece's readings is the one that can afford the most.
    fn sorted_readings(
        &mut self,
        search: Search<'_>,
        piece: PieceId,
        slack: f64,
        meter: &mut Meter,
    ) -> Result<Range<usize>, Stop> {
        if let Some(range) = &self.listed[piece.index()] {
            return Ok(range.start as usize..range.end as usize);
        }
        let held = self.bytes(search.source);
        let range = self.readings.list(search.source, piece, search.limit - slack, meter, held)?;
        self.readings.all[range.clone()].sort_unstable_by_key(|reading| (reading.segment, reading.below));
        self.listed[piece.index()] = Some(range.start as u32..range.end as u32);
        Ok(range)
    }

    /// Applies `rule` with every choice of one reading for each component.
    fn combine(&mut self, search: Search<'_>, rule: u32, slack: f64, meter: &mut Meter) -> Result<(), Stop> {
        self.variables.resize(search.source.rules.variable_count(rule), PieceId::NONE);
        self.chosen.clear();
        self.chosen.push((self.choices[0].run.start, slack));
        while let Some(depth) = self.chosen.len().checked_sub(1) {
            let (index, before) = self.chosen[depth];
            if index == self.choices[depth].run.end {
                self.chosen.pop();
                continue;
            }
            self.chosen[depth].0 += 1;
            charge(meter, STEPS_PER_CHOICE, self.bytes(search.source) + self.readings.bytes())?;
            let slack = before + self.readings.all[index].slack;
            if slack > search.limit {
                self.readings.pruned = true;
                continue;
            }
            self.bind(search, index);
            match self.choices.get(depth + 1) {
                Some(next) => self.chosen.push((next.run.start, slack)),
                None => self.apply(search, rule, slack),
            }
        }
        Ok(())
    }

    /// Gives the variables of a reading their pieces.
    #[inline]
    fn bind(&mut self, search: Search<'_>, reading: usize) {
        let reading = self.readings.all[reading];
        let below = &self.readings.below[reading.below as usize..];
        for (&variable, &piece) in search.source.rules.symbols.get(reading.segment).iter().zip(below) {
            if variable != NONE {
                self.variables[variable as usize] = piece;
            }
        }
    }

    /// Adds the alternative that applies `rule` to the bound variables.
    #[inline]
    fn apply(&mut self, search: Search<'_>, rule: u32, slack: f64) {
        // Without a limit the order does not matter, and no tuple needs to be queued twice.
        let slack = if search.limit.is_finite() { slack } else { 0.0 };
        let mut pair = [Piece::NOTHING; 2];
        for child in search.source.rules.children(rule) {
            let item = self.tuples.reach(&self.variables[child], slack, &mut self.packed);
            pair = [self.packed.join(pair), Piece::item(item)];
        }
        let used = &mut self.uses[rule as usize];
        if used.token == NONE {
            used.token = self.used.len() as u32;
            self.used.push(rule);
        }
        let body = used.body.get_or_insert_with(|| {
            self.found.push(rule);
            self.packed.item()
        });
        self.packed.add_pair(*body, pair);
    }
}
