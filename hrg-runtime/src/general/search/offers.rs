//! Brings the waiters and the results of a call together, the latest first. The first pair that fits goes on at once, and
//! the rest of the list becomes a task.

use super::Search;
use super::memo::SPILLED;
use super::state::{Call, Chart, Outcome, Task, Waiter};
use crate::ids::NONE;

impl Search<'_> {
    /// Offers a waiter the results from `first` back: those of its call, or of a group unless that is [`NONE`].
    #[inline(never)]
    pub(super) fn offer_results(&mut self, waiter: u32, first: u32, group: u32) -> bool {
        let link = move |chart: &Chart, result| {
            let Outcome { gate, earlier, earlier_in_group, .. } = chart.table.get(result);
            (gate, if group == NONE { earlier } else { earlier_in_group })
        };
        let (gate, ending) = (self.chart.stack.get::<Waiter>(waiter).gate & !Waiter::FORKED, self.ending(waiter));
        let ledger = self.wants_ledger(group, gate, first).then_some(group);
        let rest = self.offer(
            first,
            gate,
            ledger,
            link,
            #[inline(always)]
            |search, result| {
                !ending.as_ref().is_some_and(|ending| search.derives_again(ending, result))
                    && search.resume(waiter, result)
            },
        );
        self.put_off(rest, |result| Task::Results { waiter, result, group })
    }

    /// Offers a result to the waiters from `first` back, likewise.
    #[inline(never)]
    pub(super) fn offer_to_waiters(&mut self, first: u32, result: u32, group: u32) -> bool {
        let link = |chart: &Chart, waiter| {
            let Waiter { gate, earlier, .. } = chart.stack.get(waiter);
            (gate, earlier)
        };
        let gate = self.chart.table.get::<Outcome>(result).gate;
        let ledger = self.wants_ledger(group, gate, result).then(|| group + 1);
        let rest = self.offer(
            first,
            gate,
            ledger,
            link,
            #[inline(always)]
            |search, waiter| {
                !search.ending(waiter).is_some_and(|ending| search.derives_again(&ending, result))
                    && search.resume(waiter, result)
            },
        );
        self.put_off(rest, |waiter| Task::Waiters { waiter, result, group })
    }

    /// Whether the lists of a group, which has this result, may be long and full of clashes.
    #[inline(always)]
    fn wants_ledger(&self, group: u32, gate: u32, result: u32) -> bool {
        let table = &self.chart.table;
        group != NONE && gate != 0 && table.get::<Call>(table.get::<Outcome>(result).call).tasks == SPILLED
    }

    /// Tries the records of a list that have no bit of a gate until one `goes_on`, and then gives the rest of the list.
    #[inline(always)]
    fn offer(
        &mut self,
        mut rest: u32,
        gate: u32,
        ledger: Option<u32>,
        link: impl Fn(&Chart, u32) -> (u32, u32),
        mut goes_on: impl FnMut(&mut Self, u32) -> bool,
    ) -> Option<u32> {
        let chart = &self.chart;
        let mut cursor = ledger.map(|list| self.ledgers.open(list, rest, gate, |at| link(chart, at), &mut self.work));
        loop {
            let record = match &mut cursor {
                Some(cursor) => self.ledgers.next(cursor, &mut self.work)?,
                None => loop {
                    let record = Some(rest).filter(|&rest| rest != NONE)?;
                    let (its_gate, earlier) = link(&self.chart, record);
                    (rest, self.work) = (earlier, self.work + 1);
                    if gate & its_gate == 0 {
                        break record;
                    }
                },
            };
            if goes_on(self, record) {
                return Some(link(&self.chart, record).1);
            }
        }
    }

    #[inline(always)]
    fn put_off(&mut self, rest: Option<u32>, task: impl Fn(u32) -> Task) -> bool {
        if let Some(rest) = rest.filter(|&rest| rest != NONE) {
            self.chart.tasks.push(task(rest));
        }
        rest.is_some()
    }
}
