//! The run of the LR parser as text, laid out like Figures 15 and 19 of Kallmeyer and Maier.
//!
//! The parsers carry no addresses, so these are worked out here from the moves.

use hashbrown::HashMap;
use hrg::Derivation;
use hrg_analysis::lcfrs::automaton::Automaton;
use hrg_analysis::lcfrs::run::{self, Move, Played};
use hrg_analysis::lcfrs::runtime::Action;
use hrg_analysis::lcfrs::system::Symbol;
use hrg_analysis::lcfrs::{Grammar, Names, Plan, SegmentId, StateId};

use super::columns::align;

/// Each line holds the whole stack, so a longer trace would be of no use.
const MAX_MOVES: usize = 500;

/// How many tokens of the remaining input are shown.
const MAX_TOKENS: usize = 16;

/// The run that builds `derivation`. Without one, the run up to the first cell with no action or with several.
pub fn lines(
    grammar: &Grammar,
    plan: &Plan,
    tokens: &[&str],
    derivation: Option<&Derivation<'_, usize>>,
) -> Vec<String> {
    let Some((automaton, table)) = plan.tables() else { return Vec::new() };
    let system = &plan.normal.system;
    let tables = (table, &automaton.segments);
    let mut ending = None;
    let played = if let Some(derivation) = derivation {
        run::replay(tables, &run::moves(system, &automaton.segments, &run::nodes_of(system, derivation.root()), 0))
    } else {
        let words: Vec<_> = tokens.iter().map(|token| grammar.find_word(token)).collect();
        let mut moves = 0;
        run::play(tables, &words, |actions, next| {
            // A table with conflicts may go round a cycle of unit rules in cells that have none.
            moves += 1;
            match *actions {
                _ if moves > MAX_MOVES + 1 => None,
                [Action::Shift(_)] => Some(Move::Shift(next)),
                [Action::Reduce(segment)] => Some(Move::Reduce(SegmentId(segment), None)),
                [] | [Action::Accept] => None,
                _ => {
                    ending = Some(format!("the run splits in {} here, and none was found to succeed", actions.len()));
                    None
                }
            }
        })
    };

    let names = Names { grammar, normal: &plan.normal, segments: &automaton.segments };
    let bottom = Frame { symbol: String::new(), pointer: None, address: String::new(), state: StateId(0) };
    let mut run = Run { names, automaton, stack: vec![bottom], nodes: Vec::new(), pointers: HashMap::new(), tokens };
    let mut rows = vec![["stack", "constraints", "input", "operation"].map(String::from).to_vec()];
    rows.push(run.row("initial state".to_string()));
    for step in played.iter().take(MAX_MOVES) {
        let operation = run.make(step);
        rows.push(run.row(operation));
    }
    let cut = (played.len() > MAX_MOVES).then(|| format!("a trace shows the first {MAX_MOVES} moves"));
    align(&rows).into_iter().chain(cut.or(ending)).collect()
}

struct Frame {
    symbol: String,
    pointer: Option<usize>,
    /// Empty for ε.
    address: String,
    state: StateId,
}

/// A node of the derivation tree, among the constraints.
struct Node {
    /// The latest component that was reduced.
    segment: SegmentId,
    /// Its address on the stack when it was first reduced, until it has a mother.
    own_address: Option<String>,
    /// Each daughter's number and pointer, until the rule is complete.
    daughters: Vec<(usize, usize)>,
}

struct Run<'a> {
    names: Names<'a>,
    automaton: &'a Automaton,
    stack: Vec<Frame>,
    /// By pointer.
    nodes: Vec<Node>,
    /// The pointer of each node of the derivation.
    pointers: HashMap<usize, usize>,
    tokens: &'a [&'a str],
}

fn or_empty(address: &str) -> &str {
    if address.is_empty() { "ε" } else { address }
}

impl Run<'_> {
    /// Makes a move, and names it.
    fn make(&mut self, played: &Played) -> String {
        match played.step {
            Move::Shift(word) => {
                let word = self.names.grammar.word(word).escape_debug().to_string();
                self.tokens = &self.tokens[1..];
                let address = self.push(word.clone(), None, played.target);
                format!("shift {word}, {address}")
            }
            Move::Reduce(id, node) => {
                let segment = &self.automaton.segments[id];
                let popped = self.stack.split_off(self.stack.len() - segment.labels.len());
                let pointer = node.map(|node| self.constrain(node, id, &popped));
                let pointed = |pointer| format!("[{pointer}]{}", Names::subscript(segment.component + 1));
                self.push(pointer.map_or_else(|| self.names.slot(segment.slot), pointed), pointer, played.target);
                format!("reduce {}", self.component(id))
            }
        }
    }

    /// Follows the edge to `target`, and gives its address.
    fn push(&mut self, symbol: String, pointer: Option<usize>, target: StateId) -> String {
        let under = &self.stack[self.stack.len() - 1];
        let state = &self.automaton.states[under.state];
        let edge = state.transitions.iter().find(|edge| edge.target == target).expect("the table has this edge");
        let added = self.automaton.edge_address(state, edge);
        let address = under.address.clone() + added.trim_start_matches('ε');
        self.stack.push(Frame { symbol, pointer, address, state: target });
        added
    }

    /// Notes that a component of `node` was read as `popped`, and gives the node's pointer.
    fn constrain(&mut self, node: usize, id: SegmentId, popped: &[Frame]) -> usize {
        let pointer = *self.pointers.entry(node).or_insert_with(|| {
            let own_address = popped.last().map(|frame| frame.address.clone());
            self.nodes.push(Node { segment: id, own_address, daughters: Vec::new() });
            self.nodes.len() - 1
        });
        let segment = &self.automaton.segments[id];
        let components = &self.names.normal.system.productions[segment.production].components;
        for (symbol, frame) in components[segment.component].iter().zip(popped) {
            if let (Symbol::Variable { child, .. }, Some(daughter)) = (symbol, frame.pointer)
                && self.nodes[daughter].own_address.take().is_some()
            {
                self.nodes[pointer].daughters.push((child + 1, daughter));
            }
        }
        self.nodes[pointer].segment = id;
        if segment.component + 1 == components.len() {
            self.nodes[pointer].daughters.clear();
        }
        pointer
    }

    /// `A0₁`
    fn component(&self, segment: SegmentId) -> String {
        self.names.rule_name(segment).to_string() + &Names::subscript(self.automaton.segments[segment].component + 1)
    }

    fn row(&self, operation: String) -> Vec<String> {
        let frame = |frame: &Frame| format!("{} {} q{}", frame.symbol, or_empty(&frame.address), frame.state.0);
        let stack = self.stack.iter().map(frame).collect::<Vec<_>>().join(" ").trim_start().to_string();

        let roots =
            self.nodes.iter().enumerate().filter_map(|(pointer, node)| Some((node.own_address.clone()?, pointer)));
        let mut pending: Vec<_> = roots.rev().collect();
        let mut constraints = Vec::new();
        while let Some((address, pointer)) = pending.pop() {
            let node = &self.nodes[pointer];
            constraints.push(format!("{} [{pointer}] {}", or_empty(&address), self.component(node.segment)));
            let below = |&(number, daughter): &(usize, usize)| (address.clone() + &Names::daughter(number), daughter);
            pending.extend(node.daughters.iter().rev().map(below));
        }

        let shown = self.tokens.iter().take(MAX_TOKENS).map(|token| token.escape_debug().to_string());
        let input: Vec<_> = shown.chain((self.tokens.len() > MAX_TOKENS).then(|| "…".to_string())).collect();
        let constraints = if constraints.is_empty() { "-".to_string() } else { constraints.join(", ") };
        vec![stack, constraints, or_empty(&input.join(" ")).to_string(), operation]
    }
}
