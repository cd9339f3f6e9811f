//! With references, a predictive parser's actions run over its log and those of the general method over a derivation.
//! Both must make the same values in the same order.

use crate::support::dice::{Dice, Seeded};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Notes a value that depends on all of `what`.
fn tell(told: &mut Vec<u64>, what: impl std::fmt::Debug) -> u64 {
    let mut hasher = DefaultHasher::new();
    format!("{what:?}").hash(&mut hasher);
    told.push(hasher.finish());
    hasher.finish()
}

/// A test for some rules, on the members that a function makes as lists of edges.
macro_rules! agree {
    ($name:ident, $member:expr, |$told:ident| $($rules:tt)*) => {
        #[test]
        fn $name() {
            hrg::hr_grammar! { #[parser(psr)] grammar psr($told: &mut Vec<u64>); use crate::values::tell; $($rules)* }
            hrg::hr_grammar! { #[parser(ptd)] grammar ptd($told: &mut Vec<u64>); use crate::values::tell; $($rules)* }
            hrg::hr_grammar! { #[parser(general)] grammar general($told: &mut Vec<u64>); use crate::values::tell; $($rules)* }

            let mut parsers = (psr::Parser::new(), ptd::Parser::new());
            for seed in 0..60 {
                let dice = &mut Seeded(seed);
                let size = 1 + dice.below(12);
                let mut edges: Vec<String> = $member(size, dice);
                // Nodes are numbered as they come, so the first two have their references all one way.
                match seed % 4 {
                    0 => {}
                    1 => edges.reverse(),
                    _ => dice.shuffle(&mut edges),
                }
                let text = edges.join(" ");
                let mut told: [Vec<u64>; 3] = Default::default();
                let expected = general::parse(&text.parse().unwrap(), &mut told[0]).unwrap();
                assert_eq!(parsers.0.parse(&text.parse().unwrap(), &mut told[1]).unwrap(), expected, "{text}");
                assert_eq!(parsers.1.parse(&text.parse().unwrap(), &mut told[2]).unwrap(), expected, "{text}");
                assert!(told[0].len() >= size && told[1] == told[0] && told[2] == told[0], "{text}");
            }
        }
    };
}

/// Each sum has the one before it as an operand.
fn sums(size: usize, dice: &mut Seeded) -> Vec<String> {
    let sums = (1..size).map(|x| format!("add({x}, {}, {})", x - 1, dice.below(x)));
    ["num(0)".into()].into_iter().chain(sums).chain([format!("result({})", size - 1)]).collect()
}

agree! { references_reach_the_actions_that_name_them, sums, |told|
    Result(): u64 -> e:result(&x) v:Expr(x) => { tell(told, (e, x, v)) };
    #[shared] Expr(x): u64 -> num(x) => { tell(told, x) }
        | add(x, &a, &b) Expr(a) r:Expr(b) => { tell(told, (a, r)) };
}

agree! { parts_without_a_type_run_their_actions, sums, |told|
    Result() -> result(&x) unit:Expr(x) => { tell(told, unit); };
    #[shared] Expr(x) -> num(x) => { tell(told, x); } | add(x, &a, &b) Expr(a) Expr(b) => { tell(told, (b, x)); };
}

/// Tasks that need earlier ones through a slot of their own. Some are needed by none.
fn tasks(size: usize, dice: &mut Seeded) -> Vec<String> {
    let mut edges = Vec::new();
    for x in 0..size {
        edges.push(format!("task({x})"));
        for nth in 0..dice.below(3).min(x) {
            edges.extend([format!("slot({x}, s{x}_{nth})"), format!("needs(s{x}_{nth}, {})", dice.below(x))]);
        }
    }
    edges
}

agree! { inner_nodes_of_a_part_refer_to_others, tasks, |told|
    Plan(): Vec<u64> -> ends:Task(_)* => { ends };
    #[shared] Task(x): u64 -> task(x) before:(slot(x, s) needs(s, &y) value:Task(y))* => { tell(told, (x, before)) };
}

/// Functions and types that use each other, and pages that link to any page.
fn program(size: usize, dice: &mut Seeded) -> Vec<String> {
    let mut edges = vec!["main(m)".into(), format!("calls(m, f{})", size - 1), "home(p0)".into()];
    for x in 0..size {
        edges.extend([format!("function(f{x})"), format!("returns(f{x}, t{x})"), format!("kind(t{x})")]);
        edges.extend(x.checked_sub(1).map(|before| format!("method(t{x}, f{before})")));
        edges.extend([format!("page(p{x})"), format!("link(p{x}, p{})", (x + 1) % size)]);
        edges.push(format!("about(p{x}, t{})", dice.below(size)));
    }
    edges
}

agree! { parts_of_several_kinds_lend_to_each_other, program, |told|
    Program(): u64 -> main(m) calls(m, &f) v:Function(f) home(&p) Page(p) => { tell(told, (v, p)) };
    #[shared] Function(f): u64 -> function(f) returns(f, &t) v:Kind(t) => { tell(told, (f, v)) };
    #[shared] Kind(t): u64 -> kind(t) v:(method(t, &f) v:Function(f))? => { tell(told, v) };
    #[shared(cyclic)] Page(p) -> page(p) link(p, &q) Page(q) about(p, &t) v:Kind(t) => { tell(told, (q, v)); };
}
