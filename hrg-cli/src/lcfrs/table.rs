//! The parse table as text, laid out like Figures 14 and 18 of Kallmeyer and Maier.

use std::collections::{BTreeMap, BTreeSet};

use hrg_analysis::lcfrs::automaton::{Automaton, Item, State, Transition};
use hrg_analysis::lcfrs::segments::Label;
use hrg_analysis::lcfrs::{Grammar, Names, Plan, RuleId, StateId};

use super::columns::align;

/// A table with more columns is printed as a list of entries for each state.
const MAX_COLUMNS: usize = 14;

/// Shifts come first, then reductions, then gotos.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Column {
    Shift(Label),
    Reduce,
    Goto(Label),
}

/// The rules with their names, the items of each state if they are wanted, and the table. Empty for the chart.
pub fn text(grammar: &Grammar, plan: &Plan, with_items: bool) -> String {
    let Some(automaton) = &plan.automaton else { return String::new() };
    let names = Names { grammar, normal: &plan.normal, segments: &automaton.segments };
    let rule = |id: RuleId| vec![format!("{}:", grammar.outline.rules[id].name.text), grammar.show_rule(id)];
    let mut lines = align(&grammar.outline.rule_ids().map(rule).collect::<Vec<_>>());
    lines.push(String::new());
    for (id, state) in automaton.states.iter().enumerate().filter(|_| with_items) {
        lines.push(format!("state {id}"));
        lines.extend(items(names, automaton, id, state).iter().map(|item| format!("  {item}")));
        lines.push(String::new());
    }

    let conflicting = plan.conflicting_states();
    let number =
        |id| if conflicting.binary_search(&StateId::new(id)).is_ok() { format!("{id} !") } else { id.to_string() };
    let rows: Vec<_> = automaton.states.iter().map(|state| row(names, automaton, state)).collect();
    let columns: BTreeSet<Column> = rows.iter().flat_map(BTreeMap::keys).copied().collect();
    let title = |column: &Column| match *column {
        Column::Shift(label) | Column::Goto(label) => names.label(label),
        Column::Reduce => "reduce".to_string(),
    };
    let cells: Vec<Vec<String>> = if columns.len() <= MAX_COLUMNS {
        let cell = |row: &BTreeMap<Column, Vec<String>>, column| {
            row.get(column).map(|cell| cell.join(", ")).unwrap_or_default()
        };
        let body = rows
            .iter()
            .enumerate()
            .map(|(id, row)| (number(id), columns.iter().map(|column| cell(row, column)).collect()));
        let all = [("state".to_string(), columns.iter().map(title).collect())].into_iter().chain(body);
        all.map(|(first, rest): (String, Vec<String>)| [vec![first], rest].concat()).collect()
    } else {
        let entries = rows.iter().enumerate().flat_map(|(id, row)| row.iter().map(move |entry| (id, entry)));
        let body = entries.map(|(id, (column, cell))| vec![number(id), title(column), cell.join(", ")]);
        [["state", "on", "entry"].map(String::from).to_vec()].into_iter().chain(body).collect()
    };
    lines.extend(align(&cells));
    lines.extend((!conflicting.is_empty()).then(|| "! marks a state with a conflict.".to_string()));
    lines.join("\n") + "\n\n"
}

/// The items of a state, each after its addresses.
pub fn items(names: Names<'_>, automaton: &Automaton, id: usize, state: &State) -> Vec<String> {
    let start = &names.grammar.name(names.normal.variants[0].nonterminal).text;
    let mut lines = Vec::from_iter((id == 0).then(|| format!("ε : {start}")));
    lines.extend(state.kernel.accepts.then(|| format!("ε : {start} •")));
    lines.extend(state.kernel.items.iter().map(|&item| format!("ε : {}", names.item(item))));
    for slot in automaton.predicted(state) {
        let address = automaton.slot_address(state, slot);
        let segments = &automaton.segments.by_slot[slot.index()];
        lines.extend(segments.iter().map(|&segment| format!("{address} : {}", names.item(Item { segment, dot: 0 }))));
    }
    lines
}

/// ` on "a" "b"` for a goto that the lookahead must choose, and else nothing.
pub fn condition(names: Names<'_>, state: &State, edge: &Transition) -> String {
    let has_rival = matches!(edge.label, Label::Slot(_))
        && state.transitions.iter().any(|other| other.label == edge.label && other.target != edge.target);
    if has_rival { on(names, edge.next.iter()) } else { String::new() }
}

fn on(names: Names<'_>, lookaheads: impl Iterator<Item = usize>) -> String {
    lookaheads.fold(" on".to_string(), |text, lookahead| text + " " + &names.lookahead(lookahead))
}

fn row(names: Names<'_>, automaton: &Automaton, state: &State) -> BTreeMap<Column, Vec<String>> {
    let mut row: BTreeMap<Column, Vec<String>> = BTreeMap::new();
    for edge in &state.transitions {
        let address = automaton.edge_address(state, edge);
        let target = edge.target.0;
        let (column, entry) = match edge.label {
            Label::Word(_) => (Column::Shift(edge.label), format!("s({address}, {target})")),
            Label::Slot(_) => {
                (Column::Goto(edge.label), format!("⟨{address}, {target}⟩{}", condition(names, state, edge)))
            }
        };
        row.entry(column).or_default().push(entry);
    }
    for item in &state.kernel.items {
        let segment = &automaton.segments[item.segment];
        if item.dot == segment.labels.len() {
            let follow = on(names, automaton.lookaheads.follow[segment.slot.index()].iter());
            let entry = format!("r({}, {}){follow}", names.rule_name(item.segment), segment.component + 1);
            row.entry(Column::Reduce).or_default().push(entry);
        }
    }
    if state.kernel.accepts {
        row.entry(Column::Reduce).or_default().push("acc".to_string());
    }
    row
}
