//! What is still to be derived at some nodes, and how that changes when a leaf takes a bridge.
//!
//! An *agenda* is a bag of parts that wait, and a set of parts at which a pump may be put in. It does not say which
//! bridges have been taken, so all the subsets of a node's edges that leave the same to do are one agenda. For
//! `G -> e | G G` there are just two: `G` waits, or `G` may be pumped.

use super::parts::{Fate, MAX_WAYS, Part, Parts, Stop, Way};
use crate::budget::Meter;
use alloc::{rc::Rc, vec, vec::Vec};
use hashbrown::HashMap;
use hrg_tables::general::split::{KindMask, MAX_NODES, SplitPlan, SymbolId};

const STEPS_PER_AGENDA: u64 = 32;
/// About what an agenda takes, with its moves.
const BYTES_PER_AGENDA: usize = 1_000;

hrg_tables::ids! {
    /// An agenda.
    AgendaId;
}

impl AgendaId {
    pub const EMPTY: Self = Self(0);
}

/// Its parts are open, and in normal form.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Agenda {
    /// In the order in which they were first met, each with how often it waits.
    waiting: Vec<(Part, u32)>,
    /// None of them waits, since a pump could then just as well go into the one that does.
    pumps: Vec<Part>,
}

/// What the nodes can still give to an agenda, or what it needs from them.
#[derive(Clone, Copy, Default)]
pub(super) struct Supply {
    pub kinds: [KindMask; MAX_NODES],
    pub pendants: [u32; MAX_NODES],
}

/// An agenda, and the weight of the rules that led to it.
pub(super) type Weighted = (AgendaId, f64);

/// One way to bring a leaf out of an agenda.
pub(super) struct Move {
    pub next: AgendaId,
    pub log_weight: f64,
    /// Some pumps, each of which leads to the next, and last the way to the leaf.
    pub route: Vec<Rc<Way>>,
}

/// An agenda after some pumps, on the way to a [`Move`].
struct Pumped {
    agenda: Agenda,
    route: Vec<Rc<Way>>,
    /// What the last pump has added to it, and did not wait before.
    starts: Vec<Part>,
    pumps: Vec<Part>,
}

struct Entry {
    agenda: Agenda,
    needs: Supply,
    /// By node, the most times that one part waits which takes pendants there or nothing.
    spares: [u32; MAX_NODES],
}

pub(super) struct Agendas<'a> {
    pub parts: Parts<'a>,
    all: Vec<Entry>,
    /// By the agenda with its parts sorted.
    ids: HashMap<Agenda, AgendaId>,
    moves: HashMap<(AgendaId, Part), Rc<[Move]>>,
    sums: HashMap<(AgendaId, Part, AgendaId), Option<Weighted>>,
    trims: HashMap<(AgendaId, usize, u32), Weighted>,
}

impl Agenda {
    fn waits(&self, part: Part) -> bool {
        self.waiting.iter().any(|&(other, _)| other == part)
    }

    /// Adds a part so many times, at a position if it is new. Tells whether it was.
    fn add(&mut self, part: Part, count: u32, position: usize) -> bool {
        self.pumps.retain(|&other| other != part);
        let known = self.waiting.iter().position(|&(other, _)| other == part);
        match known {
            Some(known) => self.waiting[known].1 += count,
            None => self.waiting.insert(position, (part, count)),
        }
        known.is_none()
    }

    /// Takes a part away once, and gives its position.
    fn remove(&mut self, part: Part) -> usize {
        let position =
            self.waiting.iter().position(|&(other, _)| other == part).expect("a way starts at a part that waits");
        self.waiting[position].1 -= 1;
        self.waiting.retain(|&(_, count)| count > 0);
        position
    }
}

impl<'a> Agendas<'a> {
    pub fn new(plan: &'a SplitPlan, kinds: KindMask) -> Self {
        let mut agendas = Self {
            parts: Parts::new(plan, kinds),
            all: Vec::new(),
            ids: HashMap::new(),
            moves: HashMap::new(),
            sums: HashMap::new(),
            trims: HashMap::new(),
        };
        agendas.name(Agenda::default());
        agendas
    }

    pub fn count(&self) -> usize {
        self.all.len()
    }

    pub fn bytes(&self) -> usize {
        self.all.len() * BYTES_PER_AGENDA + self.sums.len() * size_of::<(AgendaId, Part, AgendaId, Option<Weighted>)>()
    }

    /// Whether the nodes have enough for the parts that wait.
    #[inline]
    pub fn can_finish(&self, id: AgendaId, supply: &Supply) -> bool {
        let needs = &self.all[id.index()].needs;
        (0..MAX_NODES).fold(true, |enough, node| {
            enough & (needs.kinds[node] & !supply.kinds[node] == 0) & (needs.pendants[node] <= supply.pendants[node])
        })
    }

    /// An agenda in which no more parts wait for a node's pendants than it has, if the others can derive nothing.
    #[inline]
    pub fn trimmed(&mut self, mut id: AgendaId, supply: &Supply) -> Weighted {
        let mut log_weight = 0.0;
        let spares = self.all[id.index()].spares.iter().zip(&supply.pendants);
        if spares.fold(true, |are_few, (spare, most)| are_few & (spare <= most)) {
            return (id, log_weight);
        }
        for (node, &most) in supply.pendants.iter().enumerate() {
            if self.all[id.index()].spares[node] > most {
                let known = self.trims.get(&(id, node, most)).copied();
                let (less, emptied) = known.unwrap_or_else(|| self.trim(id, node, most));
                id = less;
                log_weight += emptied;
            }
        }
        (id, log_weight)
    }

    fn trim(&mut self, id: AgendaId, node: usize, most: u32) -> Weighted {
        let plan = self.parts.plan;
        let mut agenda = self.all[id.index()].agenda.clone();
        let mut log_weight = 0.0;
        for (part, count) in agenda.waiting.iter_mut().filter(|(part, _)| part.anchor(plan) == Some(node)) {
            if let Some(empty) = plan.symbol(part.symbol).empty {
                log_weight += empty.log_weight * f64::from(count.saturating_sub(most));
                *count = most.min(*count);
            }
        }
        agenda.waiting.retain(|&(_, count)| count > 0);
        let less = (self.name(agenda), log_weight);
        self.trims.insert((id, node, most), less);
        less
    }

    /// The weight with which all that waits derives nothing, if it can.
    pub fn emptied(&self, id: AgendaId) -> Option<f64> {
        let weight = |&(part, count): &(Part, u32)| {
            Some(self.parts.plan.symbol(part.symbol).empty?.log_weight * f64::from(count))
        };
        self.all[id.index()].agenda.waiting.iter().map(weight).sum()
    }

    /// The children of a cluster, or a nonterminal by itself.
    pub fn start(&mut self, id: SymbolId, meter: &mut Meter) -> Result<Option<Weighted>, Stop> {
        let own = Part::own(id, MAX_NODES);
        let key = (AgendaId::NONE, own, AgendaId::NONE);
        if let Some(&known) = self.sums.get(&key) {
            return Ok(known);
        }
        let symbol = self.parts.plan.symbol(id);
        let waiting = match symbol.cluster() {
            Some(cluster) => cluster.children.iter().map(|child| (own.child(child), 1)).collect(),
            None => vec![(Part::own(id, symbol.ports.len()), 1)],
        };
        let children = Agenda { waiting, pumps: Vec::new() };
        let start = self.sum(Agenda::default(), own, &children, meter)?;
        self.sums.insert(key, start);
        Ok(start)
    }

    /// An agenda together with the `loose` ends of a cluster that is this leaf in it.
    #[inline]
    pub fn plus(
        &mut self,
        id: AgendaId,
        leaf: Part,
        loose: AgendaId,
        meter: &mut Meter,
    ) -> Result<Option<Weighted>, Stop> {
        if loose == AgendaId::EMPTY {
            return Ok(Some((id, 0.0)));
        }
        if let Some(&known) = self.sums.get(&(id, leaf, loose)) {
            return Ok(known);
        }
        let sum =
            self.sum(self.all[id.index()].agenda.clone(), leaf, &self.all[loose.index()].agenda.clone(), meter)?;
        self.sums.insert((id, leaf, loose), sum);
        Ok(sum)
    }

    fn sum(
        &mut self,
        mut sum: Agenda,
        leaf: Part,
        loose: &Agenda,
        meter: &mut Meter,
    ) -> Result<Option<Weighted>, Stop> {
        meter.work(STEPS_PER_AGENDA)?;
        let mut log_weight = 0.0;
        for &(part, count) in &loose.waiting {
            let part = part.outside(leaf);
            match part.fate(self.parts.plan) {
                Fate::Open => _ = sum.add(part, count, sum.waiting.len()),
                Fate::Empty(weight) => log_weight += weight * f64::from(count),
                Fate::Dead => return Ok(None),
            }
        }
        for part in &loose.pumps {
            self.allow_pump(&mut sum, part.outside(leaf), meter)?;
        }
        Ok(Some((self.name(sum), log_weight)))
    }

    fn allow_pump(&mut self, agenda: &mut Agenda, part: Part, meter: &mut Meter) -> Result<(), Stop> {
        if !agenda.waits(part) && !agenda.pumps.contains(&part) && !self.parts.ways(part, meter)?.pumps.is_empty() {
            agenda.pumps.push(part);
        }
        Ok(())
    }

    /// The best move to each agenda that can follow when this leaf takes a bridge.
    #[inline]
    pub fn moves(&mut self, id: AgendaId, leaf: Part, meter: &mut Meter) -> Result<Rc<[Move]>, Stop> {
        if let Some(moves) = self.moves.get(&(id, leaf)) {
            return Ok(moves.clone());
        }
        let moves: Rc<[Move]> = self.find_moves(id, leaf, meter)?.into();
        self.moves.insert((id, leaf), moves.clone());
        Ok(moves)
    }

    fn find_moves(&mut self, id: AgendaId, leaf: Part, meter: &mut Meter) -> Result<Vec<Move>, Stop> {
        let agenda = self.all[id.index()].agenda.clone();
        let mut first = Pumped { starts: vec![leaf], pumps: Vec::new(), route: Vec::new(), agenda };
        // A way need not pass a part that waits, since the two could trade all that they derive.
        if !first.agenda.waits(leaf) {
            first.starts = first.agenda.waiting.iter().map(|&(part, _)| part).collect();
            first.pumps = first.agenda.pumps.clone();
        }
        let mut moves: Vec<Move> = Vec::new();
        let mut pending = alloc::collections::VecDeque::from([first]);
        while let Some(Pumped { agenda, route, starts, pumps }) = pending.pop_front() {
            let route_with = |way: &Rc<Way>| [&route[..], core::slice::from_ref(way)].concat();
            let is_needed = |way: &&Rc<Way>| {
                way.end == leaf && !way.below.iter().any(|&part| part != way.start && agenda.waits(part))
            };
            for start in starts {
                for way in self.parts.ways(start, meter)?.to_leaves.iter().filter(is_needed) {
                    let mut next = agenda.clone();
                    let position = next.remove(start);
                    self.follow(&mut next, way, position, meter)?;
                    let route = route_with(way);
                    let new =
                        Move { next: self.name(next), log_weight: route.iter().map(|way| way.log_weight).sum(), route };
                    match moves.iter_mut().find(|known| known.next == new.next) {
                        Some(known) if is_better(new.log_weight, known.log_weight) => *known = new,
                        Some(_) => {}
                        None => moves.push(new),
                    }
                }
            }
            for pump in pumps {
                for way in &self.parts.ways(pump, meter)?.pumps {
                    let mut next = agenda.clone();
                    self.follow(&mut next, way, agenda.waiting.len(), meter)?;
                    let pumps = next.pumps.iter().copied().filter(|part| !agenda.pumps.contains(part)).collect();
                    pending.push_back(Pumped {
                        agenda: next,
                        route: route_with(way),
                        starts: way.siblings.iter().copied().filter(|&part| !agenda.waits(part)).collect(),
                        pumps,
                    });
                }
            }
            if pending.len() > MAX_WAYS {
                return Err(Stop::TooManyWays);
            }
        }
        Ok(moves)
    }

    fn follow(&mut self, agenda: &mut Agenda, way: &Way, mut position: usize, meter: &mut Meter) -> Result<(), Stop> {
        meter.work(STEPS_PER_AGENDA)?;
        for &sibling in &way.siblings {
            position += usize::from(agenda.add(sibling, 1, position));
        }
        way.passed.iter().try_for_each(|&part| self.allow_pump(agenda, part, meter))
    }

    fn name(&mut self, mut agenda: Agenda) -> AgendaId {
        let plan = self.parts.plan;
        agenda
            .waiting
            .iter_mut()
            .filter(|(part, _)| plan.symbol(part.symbol).is_list)
            .for_each(|(_, count)| *count = 1);
        let mut key = agenda.clone();
        key.waiting.extend(key.pumps.drain(..).map(|part| (part, 0)));
        key.waiting.sort_unstable();
        *self.ids.entry(key).or_insert_with(|| {
            self.all.push(Entry { needs: needs(plan, &agenda), spares: spares(plan, &agenda), agenda });
            AgendaId::new(self.all.len() - 1)
        })
    }
}

/// Whether one weight beats another by more than rounding can explain.
pub(super) fn is_better(log_weight: f64, other: f64) -> bool {
    const NOISE: f64 = 1e-9;
    log_weight > other + NOISE
}

fn spares(plan: &SplitPlan, agenda: &Agenda) -> [u32; MAX_NODES] {
    let mut spares = [0; MAX_NODES];
    for &(part, count) in agenda.waiting.iter().filter(|(part, _)| plan.symbol(part.symbol).empty.is_some()) {
        if let Some(node) = part.anchor(plan) {
            spares[node] = count.max(spares[node]);
        }
    }
    spares
}

fn needs(plan: &SplitPlan, agenda: &Agenda) -> Supply {
    let mut needs = Supply::default();
    for &(part, count) in &agenda.waiting {
        let symbol = plan.symbol(part.symbol);
        for (port, node) in part.live() {
            needs.kinds[node] |= symbol.ports[port].must;
        }
        // A part that has only one node, and must put an edge on it, takes a pendant of that node.
        if let Some((port, node)) = part.live().next()
            && symbol.touches >> port & 1 != 0
            && part.live().all(|(_, other)| other == node)
        {
            needs.pendants[node] += count;
        }
    }
    needs
}
