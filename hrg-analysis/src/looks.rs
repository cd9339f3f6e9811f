//! The table with which a parser finds the nodes that no member has, once it has rejected a graph.

use crate::grammar::TerminalId;
use crate::limits;
use crate::lower::Lowered;
use crate::ports::{Boxes, Descriptions, Ports};
use crate::work::Work;
use hrg_runtime::predictive::{MANY, ONE, ZERO};
use hrg_tables::looks::{Allowed, Looks};

/// Beyond this many boxes the nearest are merged, which may hide a fault but never invents one.
const MOST_BOXES: usize = 96;

/// The looks of the nodes of a lowered grammar, unless they take too long to work out.
pub fn of_nodes(Lowered { grammar, references, .. }: &Lowered) -> Option<Looks> {
    let ports = Ports::new(grammar);
    let descriptions = Descriptions::new(&ports, &Work::new(limits::LOOKS_STEPS)).ok()?;
    let mut all = Boxes::default();
    for (_, boxes) in descriptions.created(&ports) {
        all.absorb(boxes, MOST_BOXES);
    }
    let tracked = &descriptions.tracked.0;
    let bit = |id, port| tracked.binary_search(&ports.port(TerminalId::new(id), port)).ok().map(|bit| bit as u8);
    let terminals = grammar.terminals.iter().enumerate();
    let bits = terminals.map(|(id, terminal)| (0..terminal.arity).map(|port| bit(id, port)).collect());
    let shared = references.iter().flat_map(|references| references.shared.iter());
    let markers = shared.filter_map(|kind| bit(kind.marker as usize, 0)).map(|bit| 1 << bit).sum();
    let boxes = all.0.iter().map(|counts| {
        let allowing =
            |count| (0..tracked.len()).filter(|&bit| counts.at(bit) & count != 0).map(|bit| 1 << bit).sum::<u128>();
        // No node stands at a bit that is no port.
        let unused = u128::MAX.checked_shl(tracked.len() as u32).unwrap_or(0);
        Allowed { zero: unused | allowing(ZERO), one: allowing(ONE), many: allowing(MANY) }
    });
    Some(Looks { bits: bits.collect(), boxes: boxes.collect(), markers })
}
