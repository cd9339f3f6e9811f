//! A short cut for a call whose ports allow only one rule, which is empty or one edge between the ports. Such a *leaf*
//! costs less to work out again than to remember, and it has at most one result, so it needs no waiter.

use super::bits::only;
use super::cells::Cells;
use super::hand::Hand;
use super::joins::join_ports;
use super::nodes::Nodes;
use super::reading::next_port;
use super::records::Outcome;
use super::slot::Slot;
use crate::forest::Piece;
use crate::incidence::End;
use hrg_runtime::ids::NONE;
use hrg_tables::general::{Entry, Read, Site, Step};

/// Moves the match in hand over a leaf, whose ports are on top of the chart from `ports` on. Gives `None` if the edge is
/// not the only candidate or does not fit, and an ordinary call then finds the others or says why.
#[inline(always)]
pub(super) fn call_leaf<'a>(hand: &mut Hand<'a>, site: &'a Site, entry: &Entry, ports: u32) -> Option<bool> {
    let Step::Read(read) = &hand.plan.steps[entry.step.index()] else {
        return Some(join_leaf(hand, site, entry, Outcome::EMPTY, ports));
    };
    let (edge, ports) = read_between(&hand.nodes, &mut hand.chart.table, read, ports)?;
    let result = Outcome { edges: 1, least: edge, piece: Piece::word(edge), ..Outcome::EMPTY };
    Some(join_leaf(hand, site, entry, result, ports))
}

#[inline(always)]
fn join_leaf<'a>(hand: &mut Hand<'a>, site: &'a Site, entry: &Entry, result: Outcome, ports: u32) -> bool {
    hand.spell(Piece::rule(entry.reading.0));
    hand.spell(Piece::NOTHING);
    join_ports(hand, site, result, ports)
}

/// Gives the edge, and where on top of the table it has put the ports with that edge read.
#[inline(always)]
fn read_between(nodes: &Nodes<'_>, table: &mut Cells, read: &Read, ports: u32) -> Option<(u32, u32)> {
    let arguments = &read.arguments[..];
    let top = table.top();
    let given = table.from(ports);
    let slots = arguments.iter().map(|argument| Slot::from_cell(given[argument.after.slot]));
    let (mut port, slot) = slots.enumerate().find(|(_, slot)| slot.has_masks())?;
    let mut end = End { place: slot.place, index: only(nodes.unused(slot, arguments[port].may))? };
    table.repeat(ports);
    let given = &mut table.0[top as usize..];
    let mut edge = NONE;
    let is_there = (0..arguments.len()).all(|_| {
        let after = &arguments[port].after;
        let shape = nodes.shape(end.place);
        let mut slot = Slot::from_cell(given[after.slot]);
        if !slot.is_known() && given.iter().all(|&other| Slot::from_cell(other).place != end.place) {
            slot = slot.at(end.place, shape);
        }
        if slot.place != end.place || !slot.has_masks() || slot.unused(1 << end.index) == 0 {
            return false;
        }
        let slot = slot.with_used(1 << end.index);
        let tentacle = nodes.graph.tentacle(end);
        given[after.slot] = slot.cell();
        end = tentacle.next;
        edge = tentacle.edge;
        port = next_port(port, arguments.len());
        slot.pivot().is_none()
            && slot.unused(nodes.shapes.mask(shape, after.forbidden[usize::from(slot.is_owed())])) == 0
    });
    if !is_there {
        table.cut(top);
    }
    is_there.then_some((edge, top))
}
