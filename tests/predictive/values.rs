//! `parse` runs actions over a log that has only what they use. The general method runs them over a derivation, and
//! both must come to the same calls, values and drops, in the same order.

use crate::agreement::large_members;
use crate::support::{dice::Seeded, model::Model};
use std::cell::RefCell;

type Events = RefCell<Vec<String>>;

/// A value that tells when it is made and when it is dropped.
struct Told<'a>(&'a Events, String);

fn tell<'a>(events: &'a Events, what: impl std::fmt::Debug) -> Told<'a> {
    events.borrow_mut().push(format!("made {what:?}"));
    Told(events, format!("{what:?}"))
}

impl std::fmt::Debug for Told<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<{}>", self.1.len())
    }
}

impl Drop for Told<'_> {
    fn drop(&mut self) {
        self.0.borrow_mut().push(format!("dropped {}", self.1));
    }
}

/// A test for rules with actions, which are given once more without them.
macro_rules! agree {
    ($name:ident, $plain:literal, |$events:ident| $($rules:tt)*) => {
        #[test]
        fn $name() {
            hrg::hr_grammar! { #[parser(psr)] grammar psr<'a>($events: &'a crate::values::Events); use crate::values::*; $($rules)* }
            hrg::hr_grammar! { #[parser(ptd)] grammar ptd<'a>($events: &'a crate::values::Events); use crate::values::*; $($rules)* }
            hrg::hr_grammar! { #[parser(general)] grammar general<'a>($events: &'a crate::values::Events); use crate::values::*; $($rules)* }

            let model = Model::new(concat!("grammar g; ", $plain));
            let mut most = 0;
            for (member, _) in (0..4).flat_map(|seed| large_members(&model, &mut Seeded(seed))) {
                let text = member.to_string();
                let told: [Events; 3] = Default::default();
                _ = psr::parse(&text.parse().unwrap(), &told[0]).unwrap();
                _ = ptd::parse(&text.parse().unwrap(), &told[1]).unwrap();
                _ = general::parse(&text.parse().unwrap(), &told[2]).unwrap();
                assert_eq!(told[0], told[2], "{text}");
                assert_eq!(told[1], told[2], "{text}");
                most = most.max(told[2].borrow().len());
            }
            assert!(most > 20, "too easy: {most}");
        }
    };
}

agree! { nodes_and_edges_reach_the_actions_that_name_them,
    "Z() -> root(x) T(x); T(x) -> end(x) | l(x, y) r(x, z) T(y) T(z) | n(x, y) m(y, z) T(z);",
    |events|
    Z(): Told<'a> -> root(x) t:T(x) => { t };
    T(x): Told<'a> -> e:end(x) => { tell(events, (e, x)) }
        | l(x, y) e:r(x, z) T(y) b:T(z) => { tell(events, (z, e, b)) }
        | f:n(x, y) e:m(y, z) t:T(z) => { tell(events, format!("{y} {e:?} {f:?} {t:?}")) };
}

agree! { rules_without_actions_leave_the_others_their_edges,
    "Z() -> root(x) T(x); T(x) -> (e(x, y) T(y))* Q(x); Q(x) -> (q(x, y) (e(y, z) e(z, w))?)*;",
    |events|
    Z() -> root(x) T(x);
    T(x): Told<'a> -> all:(edge:e(x, y) T(y) => { tell(events, edge) })* Q(x) => { tell(events, all) };
    Q(x) -> (q(x, y) (e(y, z) e(z, w))?)*;
}

agree! { repetitions_are_collected_or_dropped,
    "Z() -> root(x) T(x); T(x) -> a(x, y)+ (b(x, y) T(y))* (c(x, y) T(y) d(y, z)*)? U(x)* (f(x, y) g(y, z)*)*; U(x) -> u(x, y);",
    |events|
    Z(): Told<'a> -> root(x) t:T(x) => { t };
    T(x): Told<'a> -> a:a(x, y)+ (b(x, y) t:T(y))* c:(c(x, y) T(y) d:d(y, z)*)? u:U(x)* f:(f(x, y) g(y, z)*)*
        => { tell(events, (a, c, u, f)) };
    U(x) -> u(x, y);
}

agree! { rounds_of_several_kinds_run_in_the_order_of_their_edges,
    "Z() -> root(x) C(x)*; C(x) -> a(x, y) | b(x, y) | c(x, y) C(y)*;",
    |events|
    Z(): Told<'a> -> root(x) all:C(x)* => { tell(events, all) };
    C(x): Told<'a> -> e:a(x, y) => { tell(events, e) }
        | b(x, y) => { tell(events, y) }
        | e:c(x, y) all:C(y)* => { tell(events, (e, all)) };
}

agree! { so_do_those_that_share_no_queue,
    "Z() -> root(x) C(x)*; C(x) -> a(x, y) | b(y, x) | c(x, y) C(y)*;",
    |events|
    Z(): Told<'a> -> root(x) all:C(x)* => { tell(events, all) };
    C(x): Told<'a> -> e:a(x, y) => { tell(events, e) }
        | b(y, x) => { tell(events, y) }
        | e:c(x, y) all:C(y)* => { tell(events, (e, all)) };
}

agree! { calls_that_are_read_in_another_order_run_as_written,
    "Z() -> root(x) T(x); T(x) -> end(x) | T(z) T(y) l(x, y) r(y, w) s(w, z);",
    |events|
    Z(): Told<'a> -> root(x) t:T(x) => { t };
    T(x): Told<'a> -> end(x) => { tell(events, x) }
        | a:T(z) b:T(y) e:l(x, y) f:r(y, w) s(w, z) => { tell(events, (a, b, e, f)) };
}

agree! { alternatives_that_differ_only_in_a_label_run_their_own_actions,
    "Z() -> root(x) E(x); E(x) -> end(x) | a(x, l, r) E(l) E(r) | b(x, l, r) E(l) E(r) | c(x, l, r) E(l) E(r) | d(x, y) E(y) | e(x, y) E(y);",
    |events|
    Z(): Told<'a> -> root(x) t:E(x) => { t };
    E(x): Told<'a> -> end(x) => { tell(events, x) }
        | a(x, l, r) s:E(l) t:E(r) => { tell(events, ("a", s, t)) }
        | b(x, l, r) s:E(l) t:E(r) => { tell(events, ("b", t, s)) }
        | e:c(x, l, r) s:E(l) E(r) => { tell(events, (e, s, l)) }
        | e:d(x, y) t:E(y) => { tell(events, ("d", e, t)) }
        | e:e(x, y) t:E(y) => { tell(events, ("e", e, t)) };
}

agree! { repetitions_in_a_row_and_in_one_another_each_get_their_rounds,
    "Z() -> root(x) T(x); T(x) -> (a(x, y) T(y))* n(x, m) U(m) (b(x, y) (c(y, z) T(z))* (d(y, z) U(z))+)*; U(x) -> u(x, y)*;",
    |events|
    Z(): Told<'a> -> root(x) t:T(x) => { t };
    T(x): Told<'a> -> a:(a(x, y) t:T(y))* n(x, m) u:U(m)
        b:(b(x, y) c:(c(y, z) t:T(z))* d:(d(y, z) u:U(z))+ => { tell(events, (c, d)) })* => { tell(events, (a, u, b)) };
    U(x): Told<'a> -> all:u(x, y)* => { tell(events, all) };
}
