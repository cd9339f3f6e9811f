//! Random grammars, of which a good share is predictive.

use super::dice::Dice;

const LABELS: [(&str, usize); 11] =
    [("a", 2), ("a", 2), ("a", 2), ("b", 2), ("b", 2), ("c", 2), ("d", 2), ("u", 1), ("v", 1), ("t", 3), ("o", 0)];

struct Writer<'a, D> {
    dice: &'a mut D,
    arities: Vec<usize>,
    fresh: usize,
    /// Whether to write as people do: labels that tell alternatives apart, and calls on the nodes just reached.
    is_tidy: bool,
    literals: usize,
}

fn show(symbol: &str, nodes: &[usize]) -> String {
    format!("{symbol}({})", nodes.iter().map(|node| format!("n{node}")).collect::<Vec<_>>().join(", "))
}

impl<D: Dice> Writer<'_, D> {
    fn nodes(&mut self, arity: usize, known: &mut Vec<usize>, may_loop: bool) -> Vec<usize> {
        let mut nodes = Vec::new();
        while nodes.len() < arity {
            let old: Vec<_> = known.iter().copied().filter(|node| may_loop || !nodes.contains(node)).collect();
            if old.is_empty() || self.dice.below(30) < if nodes.is_empty() { 1 } else { 14 } {
                self.fresh += 1;
                known.push(self.fresh);
                nodes.push(self.fresh);
            } else {
                nodes.push(if self.dice.below(2) == 0 { old[old.len() - 1] } else { self.dice.pick(&old) });
            }
        }
        if self.dice.below(6) == 0 {
            self.dice.shuffle(&mut nodes);
        }
        nodes
    }

    fn body(&mut self, length: usize, mut known: Vec<usize>, depth: usize) -> String {
        let pieces = (0..length).map(|position| {
            match if position == 0 { self.dice.below(18) } else { 9 + self.dice.below(16) } {
                10 if depth < 2 => {
                    let (length, sign) = (1 + self.dice.below(2), self.dice.pick(&["*", "*", "+", "?"]));
                    format!("({}){sign}", self.body(length, known.clone(), depth + 1))
                }
                0..=15 => {
                    let ((label, arity), may_loop) = (self.dice.pick(&LABELS), self.dice.below(8) == 0);
                    self.literals += 1;
                    let label = if self.is_tidy { format!("{label}{}", self.literals % 4) } else { label.to_string() };
                    show(&label, &self.nodes(arity, &mut known, may_loop))
                }
                _ => {
                    let symbol = if self.dice.below(25) == 0 { 0 } else { 1 + self.dice.below(self.arities.len() - 1) };
                    let (arity, is_onward) = (self.arities[symbol], self.is_tidy && self.dice.below(5) > 0);
                    let latest: Vec<_> = known.iter().rev().take(arity).copied().collect();
                    let nodes =
                        if is_onward && latest.len() == arity { latest } else { self.nodes(arity, &mut known, false) };
                    show(&format!("N{symbol}"), &nodes)
                }
            }
        });
        if length == 0 { "()".into() } else { pieces.collect::<Vec<_>>().join(" ") }
    }
}

/// The text of a grammar, which may have any fault.
pub fn grammar(dice: &mut impl Dice) -> String {
    let arities: Vec<_> =
        (0..2 + dice.below(3)).map(|n| if n == 0 { 0 } else { dice.pick(&[1, 1, 1, 2, 2, 2, 2, 3, 0]) }).collect();
    let is_tidy = dice.below(4) > 0;
    let (mut writer, mut text) =
        (Writer { dice, arities: arities.clone(), fresh: 0, is_tidy, literals: 0 }, String::from("grammar random;\n"));
    for (symbol, &arity) in arities.iter().enumerate() {
        let left: Vec<_> = (0..arity).collect();
        let count =
            writer.dice.pick(if symbol == 0 { &[1, 1, 1, 1, 1, 1, 1, 2] } else { &[1, 2, 2, 2, 2, 3, 3, 3, 4, 6] });
        let alternatives = (0..count).map(|_| {
            writer.fresh = arity;
            if symbol > 0 {
                let length = writer.dice.pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4]);
                return writer.body(length, left.clone(), 0);
            }
            let nodes: Vec<_> = (100..100 + arities[1]).collect();
            let marker = writer.dice.pick(&[0, 1, 3, 3]).min(nodes.len());
            let marker = if marker == 0 { String::new() } else { show(&format!("m{marker}"), &nodes[..marker]) };
            let tail = if writer.dice.below(3) == 0 { writer.body(1, nodes.clone(), 0) } else { String::new() };
            format!("{marker} {} {tail}", show("N1", &nodes)).trim().to_string()
        });
        text +=
            &format!("{} -> {};\n", show(&format!("N{symbol}"), &left), alternatives.collect::<Vec<_>>().join(" | "));
    }
    text
}
