//! Works through goals, depth first, on a stack of its own.
//!
//! A goal needs only goals for smaller bridges, so there is no cycle. Each is answered once.

use super::agendas::{AgendaId, Agendas, is_better};
use super::audit::{Audit, Audits};
use super::bridges::{Bridge, Bridges};
use super::goals::{Answers, Blame, Goal, Outcome, OutcomeId};
use super::menu::Menu;
use super::network::{Network, Node};
use super::parts::{Part, Stop};
use super::places::Places;
use super::reduction::Reduction;
use super::scene::{Offer, Progress, Scene, some_nodes};
use super::sharing::{Means, Sharing};
use super::spelling::Tree;
use crate::budget::{Exhausted, Meter};
use crate::forest::Token;
use crate::incidence::Incidence;
use crate::options::{Purpose, Shortcuts};
use alloc::{boxed::Box, vec::Vec};
use hrg_tables::general::split::{ANY_LENGTH, Cluster, MAX_NODES, SplitPlan, SymbolId};

const STEPS_PER_GOAL: u64 = 16;
/// A chain is audited when so many of its cuts have failed, and as many again are left.
const CUTS_BEFORE_AUDIT: u32 = 2;

pub(crate) enum Answer {
    Accepted,
    /// With the input's nodes to blame.
    Rejected(Vec<u32>),
}

enum Job {
    Derive(Derive),
    Audit(Audit),
}

/// The work on one goal.
struct Derive {
    goal: Goal,
    places: Places,
    outcomes: Vec<Outcome>,
    blame: Blame,
}

struct Frame {
    job: Job,
    scene: Scene,
    /// Whether the scene is set, and waits for its offers.
    is_set: bool,
}

/// Each is boxed, since it is taken off the stack for every step.
#[allow(clippy::vec_box)]
type Frames = Vec<Box<Frame>>;

/// What a frame does next.
enum Next {
    Continue,
    /// It waits for the answer to a goal.
    Ask(Goal),
    /// It waits for an audit.
    Check(Audit),
    Done,
}

pub(crate) struct Splitter<'a> {
    plan: &'a SplitPlan,
    purpose: Purpose,
    shortcuts: Shortcuts,
    bridges: Bridges,
    components: Vec<Bridge>,
    reduction: Reduction,
    agendas: Agendas<'a>,
    sharing: Sharing,
    audits: Audits,
    answers: Answers,
    frames: Frames,
    /// Frames that are done, for their memory.
    spare_frames: Frames,
    /// Whether a goal stops at its first outcome, although a later one might have other loose ends. That is nearly always
    /// enough for a member. If it `has_skipped` any and then rejects, the splitter begins again without haste.
    is_hasty: bool,
    has_skipped: bool,
    /// A part of the input that shows at once that it is no member.
    hopeless: Option<Blame>,
    root: OutcomeId,
}

impl<'a> Splitter<'a> {
    pub fn new(
        plan: &'a SplitPlan,
        graph: &Incidence,
        first_kind: &[u32],
        purpose: Purpose,
        shortcuts: Shortcuts,
    ) -> Self {
        let mut bridges = Bridges::new(Network::new(graph, first_kind));
        let mut splitter = Self {
            plan,
            purpose,
            shortcuts,
            agendas: Agendas::new(plan, bridges.network.kinds()),
            components: bridges.add_components(),
            bridges,
            reduction: Reduction::default(),
            sharing: Sharing::default(),
            audits: Audits::new(plan),
            answers: Answers::default(),
            frames: Vec::new(),
            spare_frames: Vec::new(),
            is_hasty: shortcuts.haste,
            has_skipped: false,
            hopeless: None,
            root: OutcomeId::NONE,
        };
        splitter.ask(splitter.whole());
        splitter
    }

    /// Works until it has the answer, or until the meter passes `pause` steps.
    pub fn run(&mut self, meter: &mut Meter, pause: u64) -> Result<Option<Answer>, Stop> {
        while meter.steps() <= pause {
            if let Some(blame) = self.hopeless {
                return Ok(Some(rejected(blame)));
            }
            match self.frames.pop() {
                Some(frame) => self.step(frame, meter)?,
                None => match self.conclude() {
                    None => {}
                    answer => return Ok(answer),
                },
            }
        }
        Ok(None)
    }

    fn step(&mut self, mut frame: Box<Frame>, meter: &mut Meter) -> Result<(), Stop> {
        let next = self.advance(&mut frame, meter);
        if let Ok(Next::Done) = next {
            if let Job::Derive(derive) = &mut frame.job {
                self.answers.add(derive.goal, core::mem::take(&mut derive.outcomes), derive.blame);
            }
            self.spare_frames.push(frame);
            return Ok(());
        }
        self.frames.push(frame);
        match next? {
            Next::Ask(goal) => self.ask(goal),
            Next::Check(audit) => _ = self.push(Job::Audit(audit)),
            Next::Continue | Next::Done => return Ok(()),
        }
        meter.work(STEPS_PER_GOAL)?;
        Ok(meter.memory(self.bytes())?)
    }

    /// A splitter that is asked for menus, and not about the whole input.
    pub fn for_parts(self) -> Self {
        Self { frames: Vec::new(), is_hasty: false, ..self }
    }

    /// Finds out how a nonterminal on these ports can use each of some bridges, which are given by their edges.
    pub fn menu(
        &mut self,
        symbol: SymbolId,
        ports: &[u32],
        bridges: &[&[u32]],
        meter: &mut Meter,
    ) -> Result<Menu, Stop> {
        let mut menu = Menu::new(symbol, ports, bridges, (&mut self.bridges, &mut self.reduction), meter)?;
        meter.memory(self.bytes())?;
        let leaves = self.agendas.parts.own_leaves(symbol, meter)?;
        while let Some(goal) = menu.gather(&leaves, self.plan, &self.bridges, &self.answers, meter)? {
            self.ask(goal);
            while let Some(frame) = self.frames.pop() {
                self.step(frame, meter)?;
            }
        }
        Ok(menu)
    }

    /// Whether the nonterminal of a menu derives just these of its bridges.
    pub fn derives(&mut self, menu: &mut Menu, set: &[usize], meter: &mut Meter) -> Result<bool, Stop> {
        meter.work(set.len() as u64)?;
        let is_shared = self.share(menu.choose(set), meter)?.is_ok();
        Ok(is_shared && self.sharing.results().any(|(_, state)| self.agendas.emptied(state.agenda).is_some()))
    }

    /// Gives the tokens of the derivation that was accepted.
    pub fn spell(
        &mut self,
        meter: &mut Meter,
        write: &mut dyn FnMut(Token, &mut Meter) -> Result<(), Exhausted>,
    ) -> Result<(), Exhausted> {
        match Tree::new(self.root, &self.answers, &mut self.agendas, meter) {
            Ok(tree) => tree.spell(&mut |token| write(token, meter)),
            Err(Stop::Spent(exhausted)) => Err(exhausted),
            Err(Stop::TooManyWays) => unreachable!("every move has been found before"),
        }
    }

    /// The nodes at which it is working, of the input or past those.
    pub fn nodes_in_hand(&self) -> Vec<u32> {
        self.frames.last().into_iter().flat_map(|frame| frame.scene.nodes).map(|node| node.0).collect()
    }

    fn bytes(&self) -> usize {
        let tables = self.bridges.bytes() + self.reduction.bytes() + self.agendas.bytes() + self.answers.bytes();
        tables + 2 * (self.frames.len() + self.spare_frames.len()) * size_of::<Frame>()
    }

    fn whole(&self) -> Goal {
        Goal { cluster: self.plan.root, bridge: Bridge::Whole, ports: [0; MAX_NODES] }
    }

    fn cluster(&self, id: SymbolId) -> &'a Cluster {
        self.plan.symbol(id).cluster().expect("a goal is for a cluster")
    }

    /// The answer once the whole input has its verdict, unless it has to begin again.
    fn conclude(&mut self) -> Option<Answer> {
        let verdict = self.answers.verdicts[&self.whole()].clone();
        let mut best = None;
        for id in verdict.outcomes.map(OutcomeId) {
            let outcome = &self.answers.outcomes[id.index()];
            let Some(emptied) = self.agendas.emptied(outcome.loose) else { continue };
            if best.is_none_or(|best| is_better(outcome.log_weight + emptied, best)) {
                best = Some(outcome.log_weight + emptied);
                self.root = id;
            }
        }
        if best.is_some() {
            return Some(Answer::Accepted);
        }
        if !core::mem::take(&mut self.has_skipped) {
            return Some(rejected(verdict.blame));
        }
        self.is_hasty = false;
        self.answers = Answers::default();
        self.audits = Audits::new(self.plan);
        self.ask(self.whole());
        None
    }

    /// Adds a frame, and gives its scene, which is empty.
    #[inline]
    fn push(&mut self, job: Job) -> &mut Scene {
        let frame = match self.spare_frames.pop() {
            Some(mut frame) => {
                frame.job = job;
                frame.scene.reset();
                frame.is_set = false;
                frame
            }
            None => Box::new(Frame { job, scene: Scene::new(SymbolId::NONE), is_set: false }),
        };
        let top = self.frames.len();
        self.frames.push(frame);
        &mut self.frames[top].scene
    }

    fn ask(&mut self, goal: Goal) {
        let mut nodes = [Node::NONE; MAX_NODES];
        for (end, port) in self.bridges.ends(goal.bridge).zip(goal.ports) {
            nodes[usize::from(port)] = end.node;
        }
        let places = match goal.bridge {
            Bridge::Whole => Places::Only(self.components.clone()),
            bridge if self.is_too_rigid(bridge) => Places::None,
            _ => Places::new(goal, self.plan, &self.bridges, self.shortcuts),
        };
        let scene = self.push(Job::Derive(Derive { goal, places, outcomes: Vec::new(), blame: Blame::NONE }));
        scene.cluster = goal.cluster;
        scene.nodes = nodes;
    }

    /// Whether a bridge has been reduced in vain, although the grammar derives only what can be.
    fn is_too_rigid(&self, bridge: Bridge) -> bool {
        let is_reduced = matches!(bridge, Bridge::Rigid(_)) && self.bridges.ends(bridge).next().is_some();
        is_reduced && self.plan.is_narrow && self.shortcuts.chains
    }

    fn advance(&mut self, frame: &mut Frame, meter: &mut Meter) -> Result<Next, Stop> {
        let Frame { job, scene, is_set } = frame;
        let mut work = 1;
        if !*is_set {
            let next = match job {
                Job::Derive(derive) => self.place(derive, scene, &mut work),
                Job::Audit(audit) => {
                    if self.audits.attempt(audit, &self.bridges, scene) {
                        Next::Continue
                    } else {
                        Next::Done
                    }
                }
            };
            meter.work(core::mem::take(&mut work))?;
            if !matches!(next, Next::Continue) {
                return Ok(next);
            }
            scene.begin();
            *is_set = true;
        }
        let leaves = self.agendas.parts.own_leaves(scene.cluster, meter)?;
        let progress = scene.gather(&leaves, self.plan, &self.bridges, &self.answers, &mut work);
        meter.work(work)?;
        *is_set = matches!(progress, Progress::Needs(_));
        match (progress, job) {
            (Progress::Needs(goal), _) => return Ok(Next::Ask(goal)),
            (Progress::Stuck(blame), Job::Derive(derive)) => derive.blame.consider(blame),
            (Progress::Stuck(_), Job::Audit(_)) => {}
            (Progress::Ready, Job::Derive(derive)) => self.finish_scene(derive, scene, meter)?,
            (Progress::Ready, Job::Audit(audit)) => {
                if audit.is_at_pendants || self.share(scene, meter)?.is_ok() {
                    self.audits.pass(audit);
                }
            }
        }
        Ok(Next::Continue)
    }

    /// Sets the scene for the next place of the new node, if there is one to try.
    fn place(&mut self, derive: &mut Derive, scene: &mut Scene, work: &mut u64) -> Next {
        let cluster = self.cluster(scene.cluster);
        if !derive.outcomes.is_empty() && self.is_content(cluster, &derive.places) {
            return Next::Done;
        }
        if let Places::Cuts(cuts) = &derive.places {
            if let Some(blame) = self.audits.fault(cuts.from, cuts.to, &self.bridges) {
                derive.blame.consider(blame);
                return Next::Done;
            }
            let is_long = cuts.tried >= CUTS_BEFORE_AUDIT && cuts.limit >= cuts.tried + CUTS_BEFORE_AUDIT;
            if is_long
                && derive.outcomes.is_empty()
                && self.plan.is_narrow
                && self.shortcuts.audits
                && let Some(audit) = self.audits.begin(cuts.from, cuts.to)
            {
                return Next::Check(audit);
            }
        }
        let is_tour = matches!(derive.places, Places::Tour(_));
        let ends: Vec<_> = self.bridges.ends(derive.goal.bridge).filter(|_| is_tour).map(|end| end.node).collect();
        let graph = (&mut self.bridges, &mut self.reduction);
        let Some(node) = derive.places.next(cluster, &ends, graph, &mut scene.bridges, work) else { return Next::Done };
        scene.nodes[self.plan.symbol(scene.cluster).ports.len()] = node;
        // A component that cannot be reduced to one node cannot be reduced to any other either.
        if is_tour
            && ends.is_empty()
            && let Some(&rigid) = scene.bridges.iter().find(|&&bridge| self.is_too_rigid(bridge))
        {
            self.hopeless = Some(Blame::new(0, some_nodes(rigid, &self.bridges).into_iter()));
        }
        Next::Continue
    }

    /// Whether a goal that has an outcome need look for no other.
    fn is_content(&mut self, cluster: &Cluster, places: &Places) -> bool {
        if self.purpose == Purpose::Best {
            return false;
        }
        if !cluster.has_loose_ends {
            return true;
        }
        let has_many_places = match places {
            Places::Cuts(cuts) => cuts.tried < cuts.limit && cluster.reach == [ANY_LENGTH; 2],
            Places::Tour(_) => true,
            Places::None | Places::Only(_) => false,
        };
        self.has_skipped |= has_many_places && self.is_hasty;
        has_many_places && self.is_hasty
    }

    /// Shares out a scene's offers. If that fails, gives the offer that nothing could take, if it got so far.
    fn share(&mut self, scene: &mut Scene, meter: &mut Meter) -> Result<Result<(), Option<Offer>>, Stop> {
        let supply = scene.supply(self.plan, &self.bridges.network);
        let Some(start) = self.agendas.start(scene.cluster, meter)? else { return Ok(Err(None)) };
        let stuck = self.sharing.run(start, scene, &mut Means { agendas: &mut self.agendas, meter, supply })?;
        Ok(stuck.map_or(Ok(()), |offer| Err(Some(offer))))
    }

    /// Adds the outcomes of a scene in which each bridge has an offer.
    fn finish_scene(&mut self, derive: &mut Derive, scene: &mut Scene, meter: &mut Meter) -> Result<(), Stop> {
        let ports = self.plan.symbol(scene.cluster).ports.len();
        let node = scene.nodes[ports];
        let size = scene.size();
        let shared = self.share(scene, meter)?;
        if let Err(Some(offer)) = &shared {
            let mut ends = self.bridges.ends(offer.bridge).map(|end| end.node);
            derive.blame.consider(Blame::new(size, ends.next().into_iter().chain([offer.middle]).chain(ends)));
        }
        derive.blame.consider(Blame::new(size, core::iter::once(node)));
        let supply = scene.supply(self.plan, &self.bridges.network);
        // The new node now has all its edges. What still waits is a loose end, and must do without it.
        let leaving = Part::own(scene.cluster, ports);
        for (id, state) in self.sharing.results().filter(|_| shared.is_ok()) {
            let Some((loose, emptied)) = self.agendas.plus(AgendaId::EMPTY, leaving, state.agenda, meter)? else {
                continue;
            };
            let log_weight = state.log_weight + emptied;
            let known = derive.outcomes.iter().position(|outcome| outcome.loose == loose);
            meter.work(derive.outcomes.len() as u64)?;
            let is_new = known.is_none_or(|known| is_better(log_weight, derive.outcomes[known].log_weight));
            if !is_new || !self.agendas.can_finish(loose, &supply) {
                continue;
            }
            let keeps_takes = self.purpose != Purpose::Verdict;
            let takes =
                if keeps_takes { self.sharing.write_takes(id, &scene.uses, &mut self.answers.takes) } else { 0..0 };
            meter.work(takes.len() as u64)?;
            let outcome = Outcome { loose, log_weight, node, size, takes };
            match known {
                Some(known) => derive.outcomes[known] = outcome,
                None => derive.outcomes.push(outcome),
            }
        }
        Ok(())
    }
}

fn rejected(blame: Blame) -> Answer {
    Answer::Rejected(blame.nodes.into_iter().filter(|&node| node != Node::NONE).map(|node| node.0).collect())
}
