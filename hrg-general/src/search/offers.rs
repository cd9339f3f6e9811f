//! Brings the waiters and the results of a call together, the latest first. The first pair that fits goes on at once, and
//! the rest of the list becomes a task.

use super::Search;
use super::slot::USED;
use super::state::{Chart, Outcome, Task, Waiter};
use hrg_runtime::ids::NONE;

impl Search<'_> {
    /// Offers a waiter the results from `first` back: those of its call, or of a group unless that is [`NONE`].
    #[inline(never)]
    pub(super) fn offer_results(&mut self, waiter: u32, first: u32, group: u32) -> bool {
        let gate = self.chart.stack.get::<Waiter>(waiter).gate;
        if gate & Waiter::PARALLEL != 0 {
            return self.offer_results_to(
                waiter,
                first,
                group,
                #[inline(always)]
                |search, result| search.derives_again_in_parallel(waiter, result),
            );
        }
        let ending = self.ending(waiter);
        self.offer_results_to(
            waiter,
            first,
            group,
            #[inline(always)]
            |search, result| ending.as_ref().is_some_and(|ending| search.derives_again(ending, result)),
        )
    }

    #[inline(always)]
    fn offer_results_to(
        &mut self,
        waiter: u32,
        first: u32,
        group: u32,
        is_done: impl Fn(&mut Self, u32) -> bool,
    ) -> bool {
        let link = move |chart: &Chart, result| {
            let Outcome { gate, earlier, earlier_in_group, .. } = chart.table.get(result);
            (gate, if group == NONE { earlier } else { earlier_in_group })
        };
        let gate = self.chart.stack.get::<Waiter>(waiter).gate & USED;
        let ledger = self.wants_ledger(group, gate, first).then_some(group);
        let rest = self.offer(
            first,
            gate,
            ledger,
            link,
            #[inline(always)]
            |search, result| !is_done(search, result) && search.resume(waiter, result),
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
                let is_done = if link(&search.chart, waiter).0 & Waiter::PARALLEL != 0 {
                    search.derives_again_in_parallel(waiter, result)
                } else {
                    search.ending(waiter).is_some_and(|ending| search.derives_again(&ending, result))
                };
                !is_done && search.resume(waiter, result)
            },
        );
        self.put_off(rest, |waiter| Task::Waiters { waiter, result, group })
    }

    /// Whether the lists of a group, which has this result, may be long and full of clashes.
    #[inline(always)]
    fn wants_ledger(&self, group: u32, gate: u32, result: u32) -> bool {
        let less_one = |bits: u32| bits & bits.wrapping_sub(1);
        // A gate of one or two bits lets so many through that a walk does as well.
        group != NONE
            && less_one(less_one(gate)) != 0
            && self.has_many_results(self.chart.table.get::<Outcome>(result).call)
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
