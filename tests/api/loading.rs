//! Grammar text that is wrong or too large.

use hrg::dynamic::{Grammar, Method, Options};

fn only_error(text: &str) -> (String, String) {
    let errors = Grammar::load(text, &Options::new()).unwrap_err();
    let [error] = errors.as_slice() else { panic!("{errors}") };
    (text[error.span()].chars().take(30).collect(), error.message().to_string())
}

#[test]
fn one_mistake_gives_one_error_at_its_place() {
    for (rules, place, message) in [
        ("Z() -> A(x) A(x) -> a(x);", "A(x)", "expected `;` after this, to end the rule"),
        ("Z() -> a(x), b(x);", ",", "expected `|` or `;`, found `,`"),
        ("Z() -> a(x) | ;", ";", "expected a literal, or `()` for the empty right side, found `;`"),
        ("Z() -> a(x;", "(", "this `(` is never closed"),
        ("Z() -> a(x) => { \"} };", "\"", "this string is never closed"),
        ("Z() -> (a(x) b(x));", ";", "expected `*`, `+` or `?` after a group, found `;`"),
        ("Z() -> #[weight(0)] a(x);", "0", "expected a weight above 0, found `0`"),
        ("Z() -> a(x, y)* b(y);", "y", "`y` is first named in a repetition, where it is a new node in every round"),
        ("T(x) -> a(x);", "T", "`T` is the start symbol, because its rule is the first, so it cannot have nodes"),
        ("Z() -> t(x); t(x) -> a(x);", "t", "`t` has rules, so it must start with a capital"),
        ("terminal a(_) = \"b\"; Z() -> a(x) b(x);", "b", "`a` and `b` are both spelled \"b\""),
        (
            "Z() -> A(x); A(x) -> B(x); B(x) -> b(x) B(x);",
            "B",
            "`B` derives no graph: each of its alternatives leads back to `B` or never ends",
        ),
        ("", "g", "the grammar has no rules"),
    ] {
        assert_eq!(only_error(&format!("grammar g; {rules}")), (place.into(), message.into()));
    }
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let nodes = |count: usize| (0..count).map(|node| format!("n{node}")).collect::<Vec<_>>().join(", ");
    for (rules, message) in [
        (format!("Z() -> a({});", nodes(65)), "the limit is 64 nodes on one literal"),
        ("(".repeat(4_000_001), "the limit is 4000000 tokens in a grammar"),
        (format!("Z() -> {};", "a(x) ".repeat(1001)), "the limit is 1000 literals in one alternative"),
        (
            format!("Z() -> {}a(x){};", "(".repeat(100_000), ")*".repeat(100_000)),
            "the limit is 32 repetitions inside one another",
        ),
    ] {
        assert_eq!(only_error(&format!("grammar g; {rules}")).1, message);
    }
    assert!(Grammar::load(&format!("grammar g; Z() -> a({});", nodes(64)), &Options::new()).is_ok());
}

#[test]
fn an_empty_derivation_of_exponential_size_is_refused() {
    let doubling = |levels: usize| {
        let rules: String = (0..levels).map(|n| format!("A{n}(x) -> A{0}(x) A{0}(x);", n + 1)).collect();
        format!("grammar g; Z() -> r(x) A0(x); {rules} A{levels}(x) -> ();")
    };
    assert_eq!(
        only_error(&doubling(60)),
        ("A47".into(), "`A47` takes too long to derive no edge: the limit is 10000 steps".into())
    );
    let grammar = Grammar::load(&doubling(12), &Options::new()).unwrap();
    assert_eq!(grammar.derive(&"r(a)".parse().unwrap()).unwrap().steps().count(), 1 << 13);
}

/// The state after each prefix must remember where in it every `a` stood.
#[test]
fn an_automaton_that_explodes_is_refused() {
    let step = |n: usize| format!("N{n}(x) -> a(x, y) N{0}(y) | b(x, y) N{0}(y);", n + 1);
    let rules = format!(
        "Z() -> m(x) S(x); S(x) -> a(x, y) S(y) | b(x, y) S(y) | a(x, y) N0(y); {} N30(x) -> end(x);",
        (0..30).map(step).collect::<String>()
    );
    let errors = Grammar::load(&format!("grammar g; {rules}"), &Options::new().method(Method::Psr).as_written(true))
        .unwrap_err();
    assert_eq!(errors.as_slice().iter().map(|error| error.kind()).collect::<Vec<_>>(), ["limit"]);
}

#[test]
fn warnings_and_unknown_labels_are_data() {
    let grammar = Grammar::load("\u{feff}grammar g;\r\nZ() -> a(x);\r\nU() -> b(x);", &Options::new()).unwrap();
    assert_eq!(
        grammar.warnings().iter().map(|each| (each.line(), each.kind(), each.is_error())).collect::<Vec<_>>(),
        [(3, "unreachable", false)]
    );
    let error = grammar.recognize(&"a(1) a(1, 2)".parse().unwrap()).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (hrg::ErrorKind::UnknownLabel, "`a(1, 2)` cannot be read: the grammar's `a` takes 1 node")
    );
}
