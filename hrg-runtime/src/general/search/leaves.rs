//! A short cut for a call whose ports allow only one rule, which is empty or one edge between the ports. Such a *leaf*
//! costs less to work out again than to remember, and it has at most one result, so it needs no waiter.

use super::Search;
use super::slot::Slot;
use super::state::Outcome;
use crate::forest::Piece;
use crate::general::incidence::End;
use crate::general::plan::{Entry, Read, Site, Step};
use crate::ids::NONE;

impl<'a> Search<'a> {
    /// Moves the match in hand over a leaf, whose ports are on top of the table from `ports` on. Gives `None` if the
    /// edge is not there, or not the only candidate.
    #[inline(always)]
    pub(super) fn call_leaf(&mut self, site: &'a Site, entry: &Entry, ports: u32) -> Option<bool> {
        let (top, mut result) = (self.chart.table.top(), Outcome::EMPTY);
        let mut joined = ports;
        if let Step::Read(read) = &self.plan.steps[entry.step as usize] {
            let table = &mut self.chart.table.0;
            (ports..top).for_each(|at| table.push(table[at as usize]));
            let Some(edge) = self.read_between(read, top as usize) else {
                self.chart.table.cut(top);
                return None;
            };
            (result, joined) = (Outcome { edges: 1, least: edge, piece: Piece::word(edge).to_bits(), ..result }, top);
        }
        self.spell(Piece::rule(entry.reading));
        self.spell(Piece::NOTHING);
        Some(self.join_ports(site, result, joined))
    }

    /// Reads an edge into the ports.
    #[inline(always)]
    fn read_between(&mut self, read: &Read, ports: usize) -> Option<u32> {
        let slot =
            |search: &Self, port: usize| Slot::from_cell(search.chart.table.0[ports + read.arguments[port].after.slot]);
        let start = (0..read.arity).find(|&port| slot(self, port).has_masks())?;
        let candidates = self.unused(slot(self, start), read.arguments[start].may);
        if candidates == 0 || candidates & (candidates - 1) != 0 {
            return None;
        }
        let (mut end, mut edge) = (End { place: slot(self, start).place, index: candidates.trailing_zeros() }, NONE);
        for port in (start..read.arity).chain(0..start) {
            let before = slot(self, port);
            let bound = if before.is_known() { before } else { self.with_place(before, end.place) };
            if bound.place != end.place || !bound.has_masks() || bound.unused(1 << end.index) == 0 {
                return None;
            }
            let marked = Some(bound.with_used(1 << end.index)).filter(|marked| marked.pivot().is_none())?;
            self.chart.table.0[ports + read.arguments[port].after.slot] = marked.cell();
            let tentacle = self.graph.tentacle(end);
            (end, edge) = (tentacle.next, tentacle.edge);
        }
        Some(edge)
    }
}
