//! Random grammars with references, shared parts, merged nodes and undirected edges. Every round reads an edge.

use super::dice::Dice;

/// The nonterminals after the start symbol, with their arities. The first two may be shared.
const SYMBOLS: [(&str, usize); 4] = [("S", 1), ("T", 1), ("A", 2), ("B", 3)];

struct Writer<'a, D> {
    dice: &'a mut D,
    fresh: usize,
    has_references: bool,
    has_merges: bool,
    /// The nonterminals that have been called, as positions in [`SYMBOLS`].
    called: Vec<usize>,
}

impl<D: Dice> Writer<'_, D> {
    fn new_node(&mut self) -> String {
        self.fresh += 1;
        format!("n{}", self.fresh)
    }

    /// The first is known if any is, so that most right sides are connected.
    fn nodes(&mut self, arity: usize, known: &mut Vec<String>) -> String {
        let mut nodes: Vec<String> = Vec::new();
        while nodes.len() < arity {
            let may_repeat = self.has_merges && self.dice.below(5) == 0;
            let old: Vec<_> = known.iter().filter(|node| may_repeat || !nodes.contains(node)).cloned().collect();
            if old.is_empty() || (!nodes.is_empty() && self.dice.below(2) == 0) {
                known.push(self.new_node());
                nodes.push(known[known.len() - 1].clone());
            } else {
                nodes.push(if self.dice.below(2) == 0 { old[old.len() - 1].clone() } else { self.dice.pick(&old) });
            }
        }
        nodes.join(", ")
    }

    fn call(&mut self, symbol: usize, nodes: &str) -> String {
        if !self.called.contains(&symbol) {
            self.called.push(symbol);
        }
        format!("{}({nodes})", SYMBOLS[symbol].0)
    }

    fn reference(&mut self, known: &mut Vec<String>) -> String {
        let owner = self.nodes(1, known);
        let target = self.new_node();
        let conditions = self.dice.pick(&["", "", "", " u(@)", " u(@)", " v(@)", " u(@) v(@)"]).replace('@', &target);
        match self.dice.below(6) {
            0 | 1 => format!("p({owner}, &{target}){conditions}"),
            2 | 3 => format!("s({owner}, &{target}) {}", self.call(0, &target)),
            4 => format!("t({owner}, &{target}){conditions} {}", self.call(1, &target)),
            _ => {
                let second = self.new_node();
                format!("{} w(&{second}, {owner}, &{target}){conditions}", self.call(0, &second))
            }
        }
    }

    fn edge(&mut self, known: &mut Vec<String>) -> String {
        if self.has_references && self.dice.below(5) < 2 {
            return self.reference(known);
        }
        let (label, arity) = self.dice.pick(&[("a", 2), ("b", 2), ("c", 2), ("r", 2), ("u", 1), ("v", 1)]);
        format!("{label}({})", self.nodes(arity, known))
    }

    fn piece(&mut self, known: &mut Vec<String>, depth: usize) -> String {
        match self.dice.below(12) {
            0 | 1 if depth < 2 => {
                let mut inner = known.clone();
                let first = self.edge(&mut inner);
                let rest = if self.dice.below(3) > 0 { self.piece(&mut inner, depth + 1) } else { String::new() };
                format!("({first} {rest}){}", self.dice.pick(&["*", "*", "+", "?"]))
            }
            2..=4 if self.has_merges && known.len() > 1 => self.nodes(2, known).replace(',', " ="),
            2..=7 => {
                let symbol = self.dice.pick(&[0, 1, 2, 2, 2, 3]);
                let nodes = self.nodes(SYMBOLS[symbol].1, known);
                self.call(symbol, &nodes)
            }
            _ => self.edge(known),
        }
    }

    fn alternative(&mut self, mut known: Vec<String>, is_first: bool) -> String {
        if is_first && self.has_merges && known.len() > 1 && self.dice.below(2) == 0 {
            return format!("{} = {}", known[0], known[known.len() - 1]);
        }
        let mut pieces = vec![self.edge(&mut known)];
        let more = if is_first { self.dice.below(2) } else { 1 + self.dice.below(2) };
        pieces.extend((0..more).map(|_| self.piece(&mut known, 0)));
        pieces.join(" ")
    }
}

/// The text of a grammar, which may have a fault.
pub fn grammar(dice: &mut impl Dice) -> String {
    let features = dice.below(3);
    let mut writer =
        Writer { dice, fresh: 0, has_references: features != 0, has_merges: features != 1, called: Vec::new() };
    let mut known = vec!["x".to_string()];
    let pieces: Vec<_> = (0..1 + writer.dice.below(2)).map(|_| writer.piece(&mut known, 0)).collect();
    let mut text = format!("grammar random;\n#[undirected] terminal r(_, _);\nZ() -> m(x) {};\n", pieces.join(" "));
    let mut defined = 0;
    while let Some(&symbol) = writer.called.get(defined) {
        let (name, arity) = SYMBOLS[symbol];
        let left: Vec<_> = (0..arity).map(|port| format!("x{port}")).collect();
        let alternatives: Vec<_> =
            (0..1 + writer.dice.below(3)).map(|nth| writer.alternative(left.clone(), nth == 0)).collect();
        let attribute = if arity == 1 { writer.dice.pick(&["#[shared] ", "#[shared(cyclic)] "]) } else { "" };
        text += &format!("{attribute}{name}({}) -> {};\n", left.join(", "), alternatives.join(" | "));
        defined += 1;
    }
    text
}
