//! Writes a set of addresses as a regular expression, such as `1+` or `2(1|3)*`.

use std::collections::BTreeMap;

/// The address of the root.
pub const EMPTY: &str = "ε";

/// Stands for an expression too long to be of use.
pub const TOO_LONG: &str = "…";

/// The most bytes of an expression that is still shown.
const MAX_LENGTH: usize = 60;

/// A concatenation. Each factor is a number or a bracket, perhaps with `*`, `+` or `?`.
type Regex = Vec<String>;

/// One step of an address. Steps are written without a gap, so one of several digits gets brackets.
pub fn step(daughter: usize) -> String {
    if daughter < 10 { daughter.to_string() } else { format!("<{daughter}>") }
}

/// The language of a deterministic automaton that starts in state 0, by eliminating the states of its minimal form.
pub fn of_automaton(moves: &[Vec<(usize, usize)>], accepting: &[bool]) -> String {
    let classes = minimise(moves, accepting);
    let source = moves.len();
    let sink = source + 1;
    let mut edges: BTreeMap<(usize, usize), Vec<Regex>> = BTreeMap::new();
    edges.insert((source, 0), vec![Regex::new()]);
    let kept: Vec<usize> = (0..moves.len()).filter(|&state| classes[state] == Some(state)).collect();
    for &state in &kept {
        for &(daughter, target) in &moves[state] {
            let Some(target) = classes[target] else { continue };
            edges.entry((state, target)).or_default().push(vec![step(daughter)]);
        }
        if accepting[state] {
            edges.insert((state, sink), vec![Regex::new()]);
        }
    }
    for &state in kept.iter().rev() {
        let round = edges.remove(&(state, state)).map(|choices| vec![suffixed(&union(choices), '*')]);
        let (into, out): (Vec<_>, Vec<_>) = (edges.iter())
            .filter(|(ends, _)| ends.0 == state || ends.1 == state)
            .map(|(&ends, choices)| (ends, union(choices.clone())))
            .partition(|(ends, _)| ends.1 == state);
        edges.retain(|ends, _| ends.0 != state && ends.1 != state);
        for ((from, _), before) in &into {
            for ((_, to), after) in &out {
                let path = concatenate(before.iter().chain(round.iter().flatten()).chain(after));
                if path.concat().len() > MAX_LENGTH {
                    return TOO_LONG.into();
                }
                edges.entry((*from, *to)).or_default().push(path);
            }
        }
    }
    let text = union(edges.into_values().flatten().collect()).concat();
    if text.is_empty() { EMPTY.into() } else { text }
}

/// For each state, the first with the same language, unless that language is empty (Moore's algorithm).
fn minimise(moves: &[Vec<(usize, usize)>], accepting: &[bool]) -> Vec<Option<usize>> {
    let mut classes: Vec<Option<usize>> = vec![None; moves.len()];
    loop {
        let mut firsts = BTreeMap::new();
        let refined = moves.iter().zip(accepting).enumerate().map(|(state, (row, &accepts))| {
            let row: Vec<_> = row.iter().filter_map(|&(daughter, to)| Some((daughter, classes[to]?))).collect();
            (accepts || !row.is_empty()).then(|| *firsts.entry((accepts, row)).or_insert(state))
        });
        let refined: Vec<_> = refined.collect();
        if refined == classes {
            return classes;
        }
        classes = refined;
    }
}

fn union(mut choices: Vec<Regex>) -> Regex {
    let optional = choices.iter().any(Vec::is_empty);
    choices.retain(|choice| !choice.is_empty());
    let required = match choices.len() {
        0 => return Regex::new(),
        1 => choices.remove(0),
        _ => vec![format!("({})", choices.iter().map(|choice| choice.concat()).collect::<Vec<_>>().join("|"))],
    };
    if optional { vec![suffixed(&required, '?')] } else { required }
}

/// `regex` under `*` or `?`, as one factor.
fn suffixed(regex: &[String], suffix: char) -> String {
    match regex {
        [factor] if factor.ends_with(['*', '+']) => format!("{}*", &factor[..factor.len() - 1]),
        [factor] => format!("{}{suffix}", factor.trim_end_matches('?')),
        _ => format!("({}){suffix}", regex.concat()),
    }
}

/// Joins factors, and writes `xx*` as `x+`.
fn concatenate<'a>(factors: impl Iterator<Item = &'a String>) -> Regex {
    let mut joined = Regex::new();
    for factor in factors {
        match (joined.last_mut(), factor.strip_suffix('*')) {
            (Some(last), Some(body)) if last == body => last.push('+'),
            _ => joined.push(factor.clone()),
        }
    }
    joined
}

#[cfg(test)]
mod tests {
    use super::of_automaton;

    #[test]
    fn common_shapes_are_short() {
        let chain = [vec![(1, 1)], vec![(1, 2)], vec![(1, 2)]];
        assert_eq!(of_automaton(&chain, &[true, false, false]), "ε");
        assert_eq!(of_automaton(&chain, &[false, true, false]), "1");
        assert_eq!(of_automaton(&chain, &[true, true, false]), "1?");
        assert_eq!(of_automaton(&chain, &[false, true, true]), "1+");
        assert_eq!(of_automaton(&chain, &[false, false, true]), "11+");
        assert_eq!(of_automaton(&chain, &[true, true, true]), "1*");
        assert_eq!(of_automaton(&[vec![(12, 1)], vec![(1, 1), (3, 1)]], &[false, true]), "<12>(1|3)*");
    }
}
