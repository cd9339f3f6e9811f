//! The run of the table that belongs to a derivation. Traces print it, and conflicts look for themselves in it.

use hrg_tables::lcfrs::{Action, Table};

use super::segments::Segments;
use super::system::{ProductionId, Symbol, System};
use super::{SegmentId, StateId, WordId};

/// One application of a rule in normal form.
#[derive(Clone, Debug)]
pub struct Node {
    /// The rule.
    pub production: ProductionId,
    /// The index of each child's node.
    pub children: Vec<usize>,
}

/// A step of the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Read a word.
    Shift(WordId),
    /// Complete a segment, of this node if the derivation is known.
    Reduce(SegmentId, Option<usize>),
}

/// A move, where it is made.
#[derive(Clone, Copy, Debug)]
pub struct Played {
    /// The move.
    pub step: Move,
    /// The state on top before it.
    pub state: StateId,
    /// The next word, or the end.
    pub lookahead: u32,
    /// The state on top after it.
    pub target: StateId,
}

/// The nodes of a derivation in written rules, with the root first.
#[cfg(feature = "loading")]
pub fn nodes_of(system: &System, root: hrg_runtime::derivation::Step<'_, usize>) -> Vec<Node> {
    let by_lhs = system.by_lhs();
    let mut steps = vec![(root, System::START)];
    let mut nodes = Vec::new();
    while let Some(&(step, lhs)) = steps.get(nodes.len()) {
        // A nonterminal of the normal form has one copy of each written rule.
        let origin = Some(super::RuleId::new(step.rule()));
        let copy = by_lhs[lhs.index()].iter().find(|&&rule| system.productions[rule].origin == origin);
        let production = *copy.expect("the derivation is of this grammar");
        let first = steps.len();
        steps.extend(step.children().zip(system.productions[production].children.iter().map(|c| c.nonterminal)));
        nodes.push(Node { production, children: (first..steps.len()).collect() });
    }
    nodes
}

/// The moves that build the tree under `root`.
pub fn moves(system: &System, segments: &Segments, nodes: &[Node], root: usize) -> Vec<Move> {
    let mut moves = Vec::new();
    // The components under way, each as its node, its index there and its dot.
    let mut path = vec![(root, 0, 0)];
    while let Some((id, component, dot)) = path.pop() {
        let node = &nodes[id];
        let Some(&symbol) = system.productions[node.production].components[component].get(dot) else {
            moves.push(Move::Reduce(segments.id(node.production, component), Some(id)));
            continue;
        };
        path.push((id, component, dot + 1));
        match symbol {
            Symbol::Word(word) => moves.push(Move::Shift(word)),
            Symbol::Variable { child, component } => path.push((node.children[child], component, 0)),
        }
    }
    moves
}

/// The words that some moves read.
pub fn sentence(moves: &[Move]) -> Vec<WordId> {
    moves.iter().filter_map(|step| if let Move::Shift(word) = *step { Some(word) } else { None }).collect()
}

/// Runs the table on `words`. `choose` gets the actions of each cell, and gives the move to make or ends the run.
/// So does a word that the grammar lacks.
pub fn play(
    (table, segments): (&Table, &Segments),
    words: &[Option<WordId>],
    mut choose: impl FnMut(&[Action], WordId) -> Option<Move>,
) -> Vec<Played> {
    let mut stack = vec![StateId::FIRST.0];
    let mut position = 0;
    let mut played = Vec::new();
    while let Some(next) = words.get(position).copied().unwrap_or(Some(WordId(table.end()))) {
        let state = stack[stack.len() - 1];
        let lookahead = next.0;
        let actions: Vec<Action> = table.all_actions(state, lookahead).collect();
        let Some(step) = choose(&actions, next) else { break };
        let target = match step {
            Move::Shift(_) => {
                position += 1;
                actions.iter().find_map(|action| if let Action::Shift(target) = *action { Some(target) } else { None })
            }
            Move::Reduce(segment, _) => {
                stack.truncate(stack.len() - segments[segment].labels.len());
                table.goto(stack[stack.len() - 1], segment.0, lookahead)
            }
        };
        let Some(target) = target else { break };
        stack.push(target);
        played.push(Played { step, state: StateId(state), lookahead, target: StateId(target) });
    }
    played
}

/// Runs the table along the moves of a derivation.
pub fn replay(tables: (&Table, &Segments), moves: &[Move]) -> Vec<Played> {
    let words: Vec<_> = sentence(moves).into_iter().map(Some).collect();
    let mut moves = moves.iter().copied();
    play(tables, &words, |_, _| moves.next())
}
