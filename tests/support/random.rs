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
                    let length = 1 + self.dice.below(2);
                    let sign = self.dice.pick(&["*", "*", "+", "?"]);
                    format!("({}){sign}", self.body(length, known.clone(), depth + 1))
                }
                0..=15 => {
                    let (label, arity) = self.dice.pick(&LABELS);
                    let may_loop = self.dice.below(8) == 0;
                    self.literals += 1;
                    let label = if self.is_tidy { format!("{label}{}", self.literals % 4) } else { label.to_string() };
                    show(&label, &self.nodes(arity, &mut known, may_loop))
                }
                _ => {
                    let symbol = if self.dice.below(25) == 0 { 0 } else { 1 + self.dice.below(self.arities.len() - 1) };
                    let arity = self.arities[symbol];
                    let is_onward = self.is_tidy && self.dice.below(5) > 0;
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
    let mut writer = Writer { dice, arities: arities.clone(), fresh: 0, is_tidy, literals: 0 };
    let mut text = String::from("grammar random;\n");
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

/// The nonterminals of [`job`] after the start symbol, with their arities.
const PARTS: [(&str, usize); 4] = [("A", 1), ("B", 1), ("C", 1), ("P", 2)];

/// Writes as people do at first: few labels, kinds of node as unary edges, and the same thing several times.
struct JobWriter<'a, D> {
    dice: &'a mut D,
    fresh: usize,
    /// The positions in [`PARTS`] of those that have been called.
    called: Vec<usize>,
    /// The binary labels. `r` is undirected.
    labels: &'static [&'static str],
}

impl<D: Dice> JobWriter<'_, D> {
    fn one_in(&mut self, count: usize) -> bool {
        self.dice.below(count) == 0
    }

    /// The underscore says that a node which stands once is meant.
    fn node(&mut self) -> String {
        self.fresh += 1;
        format!("_n{}", self.fresh)
    }

    fn kind(&mut self, node: &str) -> String {
        format!("k{}({node})", self.dice.below(5))
    }

    fn edge(&mut self, from: &str, to: &str) -> String {
        let label = self.dice.pick(self.labels);
        if self.one_in(8) { format!("{label}({to}, {from})") } else { format!("{label}({from}, {to})") }
    }

    fn call(&mut self, nodes: &[&str]) -> String {
        let part = if nodes.len() == 2 { PARTS.len() - 1 } else { self.dice.below(PARTS.len() - 1) };
        if !self.called.contains(&part) {
            self.called.push(part);
        }
        format!("{}({})", PARTS[part].0, nodes.join(", "))
    }

    /// Literals on the nodes `ends`, and on a new one that is written `@`.
    fn block(&mut self, ends: &[&str]) -> Vec<String> {
        if self.one_in(5) {
            return vec![self.call(ends)];
        }
        let mut block = vec![if self.one_in(10) { self.call(&[ends[0], "@"]) } else { self.edge(ends[0], "@") }];
        match self.dice.below(6) {
            0 => {}
            1 | 2 => block.push(self.kind("@")),
            3 | 4 => block.push(self.call(&["@"])),
            _ => block.extend([self.kind("@"), self.call(&["@"])]),
        }
        if self.one_in(12) {
            block.push(block[0].clone());
        }
        if let [_, far] = ends {
            block.push(if self.one_in(3) { self.call(&["@", far]) } else { self.edge("@", far) });
        }
        block
    }

    fn instance(&mut self, block: &[String]) -> Vec<String> {
        let node = self.node();
        block.iter().map(|literal| literal.replace('@', &node)).collect()
    }

    /// A block once, repeated, or twice. The second may differ a little, so that it only looks like a twin.
    fn piece(&mut self, ends: &[&str]) -> String {
        let block = self.block(ends);
        let mut first = self.instance(&block);
        let mut second = self.instance(&block);
        if self.one_in(5) {
            let last = format!("_n{}", self.fresh);
            let before = format!("_n{}", self.fresh - 1);
            second.push(if self.one_in(2) { self.edge(&last, &before) } else { self.edge(&last, ends[0]) });
        }
        let sign = self.dice.pick(&["*", "*", "+", "?"]);
        match self.dice.below(8) {
            0 | 1 => first.join(" "),
            2..=4 => format!("({}){sign}", first.join(" ")),
            5 => format!("{} ({}){sign}", first.join(" "), second.join(" ")),
            _ => {
                first.append(&mut second);
                if self.one_in(2) {
                    self.dice.shuffle(&mut first);
                }
                first.join(" ")
            }
        }
    }

    fn alternative(&mut self, left: &str, ends: &[&str], is_first: bool) -> String {
        let mut pieces = Vec::new();
        match ends {
            [from, to] if is_first && !self.one_in(3) => return self.edge(from, to),
            [_] if is_first && self.one_in(4) => return "()".to_string(),
            [node] if is_first && self.one_in(2) => return self.kind(node),
            [node] if self.one_in(2) => pieces.push(self.kind(node)),
            _ => {}
        }
        for _ in 0..self.dice.pick(&[1, 1, 1, 2]) {
            pieces.push(self.piece(ends));
        }
        if !is_first && self.one_in(4) {
            pieces.push(left.to_string());
        } else if self.one_in(8) {
            pieces.push(self.call(ends));
        }
        pieces.join(" ")
    }

    fn start(&mut self) -> String {
        match self.dice.below(8) {
            0 => format!("{}*", self.call(&["x"])),
            1 => format!("{}+ {}*", self.call(&["x"]), self.call(&["y"])),
            2 => format!("ends(x, y) {}", self.piece(&["x", "y"])),
            3 => format!("root(x) {} {}", self.call(&["x", "y"]), self.piece(&["x", "y"])),
            4 => format!("({} {})*", self.edge("x", "y"), self.piece(&["x"])),
            5 => format!("root(x) {}", self.piece(&["x"])),
            _ => format!("root(x) {}", self.call(&["x"])),
        }
    }
}

/// The text of a grammar in the style of everyday jobs, which may have any fault.
pub fn job(dice: &mut impl Dice) -> String {
    let labels: &[&str] = dice.pick(&[&["e"][..], &["e", "f"], &["e", "f", "g"], &["e", "f", "r"], &["r"]]);
    let mut writer = JobWriter { dice, fresh: 0, called: Vec::new(), labels };
    let mut rules = format!("Z() -> {};\n", writer.start());
    let mut defined = 0;
    while let Some(&part) = writer.called.get(defined) {
        let (name, arity) = PARTS[part];
        let ends = &["x", "y"][..arity];
        let left = format!("{name}({})", ends.join(", "));
        let count = 1 + writer.dice.below(3);
        let alternatives: Vec<_> = (0..count).map(|nth| writer.alternative(&left, ends, nth == 0)).collect();
        rules += &format!("{left} -> {};\n", alternatives.join(" | "));
        defined += 1;
    }
    let declaration = if rules.contains("r(") { "#[undirected] terminal r(_, _);\n" } else { "" };
    format!("grammar random;\n{declaration}{rules}")
}
