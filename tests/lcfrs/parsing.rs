//! Rejections, ambiguity, cycles and budgets.

use hrg::dynamic::Method;
use hrg::dynamic::lcfrs::{Grammar, Options, brackets};
use hrg::{Budget, ErrorKind};

use super::{METHODS, load, words};

const CROSS: &str = r#"S(x y z u) -> A(x, z) B(y, u);
    A(x "a", y "a") -> A(x, y); A("a", "a") -> (); B(x "b", y "b") -> B(x, y); B("b", "b") -> ();"#;
const PAIRS: &str = r#"S(x y) -> S(x) S(y); S("a") -> ();"#;
const AMBIGUOUS: [Method; 2] = [Method::Glr, Method::General];

#[test]
fn a_rejection_says_where_and_what_was_expected() {
    let cases = [
        ("", ErrorKind::UnexpectedToken, 0, "the sentence is empty; expected `a`"),
        ("b a", ErrorKind::UnexpectedToken, 0, "unexpected `b` at token 1; expected `a`"),
        ("a b a", ErrorKind::UnexpectedToken, 3, "the sentence ends too early, after token 3; expected `a` or `b`"),
        (
            "a b a b a",
            ErrorKind::UnexpectedToken,
            4,
            "unexpected `a` at token 5; expected `b`, or the end of the sentence",
        ),
        ("a x", ErrorKind::UnknownLabel, 1, "unknown word `x` at token 2; expected `a` or `b`"),
        ("b \u{7}", ErrorKind::UnknownLabel, 1, "unknown word `\\u{7}` at token 2"),
    ];
    for method in METHODS {
        let grammar = load(CROSS, method);
        for (sentence, kind, position, message) in cases {
            let error = grammar.recognize(&words(sentence)).unwrap_err();
            assert_eq!(
                (error.kind(), error.position(), &*error.to_string()),
                (kind, Some(position), message),
                "{method}"
            );
        }
    }
}

#[test]
fn only_words_that_can_be_read_are_expected() {
    // `)` follows E somewhere, so the table reduces on it here too.
    let rules = r#"E(x "+" y) -> E(x) T(y); E(x) -> T(x); T("(" x ")") -> E(x); T("n") -> ();"#;
    for method in METHODS {
        let error = load(rules, method).recognize(&words("n + n n")).unwrap_err();
        assert_eq!(error.to_string(), "unexpected `n` at token 4; expected `+`, or the end of the sentence");
    }
}

#[test]
fn a_rejection_says_which_components_disagree() {
    for method in METHODS {
        let error = load(CROSS, method).derive(&words("a a b a b")).unwrap_err();
        assert_eq!((error.kind(), error.position()), (ErrorKind::ComponentsDisagree, Some(3)));
        let detail = r#"`A(x "a", y "a")` fits tokens 1 to 2, but `A("a", "a")` fits token 4"#;
        assert!(error.to_string().ends_with(detail), "{error}");
    }
}

#[test]
fn lr_takes_grammars_whose_addresses_alone_would_conflict() {
    // In the first, `b` is read at two addresses. In the second, E is, and `+` follows both.
    let shifts = r#"S("a" "b" "c") -> (); S("a" x) -> B(x); B("b" "d") -> ();"#;
    let gotos = r#"S(x "+" "!") -> E(x); E(x "+" "n") -> E(x); E("n") -> ();"#;
    for (rules, member, other) in [(shifts, "a b d", "a b"), (shifts, "a b c", "a d"), (gotos, "n + n + !", "n + n")] {
        let grammar = load(rules, Method::Lr);
        assert!(grammar.recognize(&words(member)).is_ok() && grammar.recognize(&words(other)).is_err());
    }
}

#[test]
fn rules_need_not_be_monotone() {
    let rules = r#"S(x "-" y) -> A(x, y); A("a" y, "b" x) -> A(x, y); A("c", "d") -> ();"#;
    for method in METHODS {
        let grammar = load(rules, method);
        let sentence = words("a b c - b a d");
        assert_eq!(
            brackets(&grammar.derive(&sentence).unwrap(), &sentence),
            "(S 3=- (A 0=a 4=b (A 5=a 1=b (A 2=c 6=d))))"
        );
        assert!(grammar.recognize(&words("a c - b d")).is_err());
    }
}

#[test]
fn cycles_of_unit_rules_end() {
    let rules = r#"S(x y) -> A(x, y); #[weight(0.5)] A(y, x) -> A(x, y); A("a", "b") -> ();"#;
    for method in AMBIGUOUS {
        let grammar = load(rules, method);
        let forest = grammar.forest(&words("b a")).unwrap();
        assert!(forest.count().is_infinite());
        let weights: Vec<_> = forest.ranked().take(3).map(|(weight, _)| format!("{:.5}", weight.exp())).collect();
        assert_eq!(weights, ["0.50000", "0.12500", "0.03125"]);
        assert!(grammar.recognize(&words("a a")).unwrap_err().is_rejection());
        assert!(load(&rules.replace("0.5", "3"), method).derive(&words("b a")).is_ok());
    }
}

#[test]
fn counts_are_exact() {
    for method in AMBIGUOUS {
        let catalan_59 = "405944995127576985730643443367112";
        assert_eq!(load(PAIRS, method).forest(&["a"; 60]).unwrap().count().to_string(), catalan_59);
    }
}

#[test]
fn the_chart_takes_any_rank() {
    // Each derivation cuts 60 words into 20 runs: 59 choose 19.
    let variables: Vec<_> = (0..20).map(|index| format!("x{index}")).collect();
    let children: String = variables.iter().rev().map(|name| format!("A({name}) ")).collect();
    let rules = format!(r#"S({}) -> {children}; A(x "a") -> A(x); A("a") -> ();"#, variables.join(" "));
    let grammar = load(&rules, Method::General);
    assert_eq!(grammar.forest(&["a"; 60]).unwrap().count().to_u64(), Some(1_397_281_501_935_165));
    let starts = |step: hrg::Step<'_, usize>| step.nodes().next().unwrap().index();
    let derivation = grammar.derive(&["a"; 20]).unwrap();
    assert!(derivation.root().children().map(starts).eq((0..20).rev()));
}

#[test]
fn the_best_derivation_may_be_far_from_the_best_components() {
    // Each component is cheapest with another rule, and the only derivations cost far more.
    let rules = r#"S(x "-" y) -> A(x, y); A("a", "c") -> (); A("c", "b") -> ();
        #[weight(1e-40)] A("a", "b") -> (); #[weight(1e-30)] #[name(Best)] A("a", "b") -> ();"#;
    let grammar = load(rules, Method::General);
    assert_eq!(grammar.derive(&words("a - b")).unwrap().steps().last().unwrap().name(), "Best");
}

#[test]
fn a_spent_budget_is_no_rejection_and_leaves_the_parser_usable() {
    for method in AMBIGUOUS {
        let grammar = load(PAIRS, method);
        for budget in [Budget::default().with_steps(5_000), Budget::default().with_bytes(40_000)] {
            let mut parser = grammar.parser().with_budget(budget);
            for length in [2_000, 30] {
                let error = parser.forest(&vec!["a"; length]).unwrap_err();
                assert!(error.kind() == ErrorKind::BudgetExceeded && !error.is_rejection());
                assert_eq!(parser.forest(&["a"; 5]).unwrap().count().to_u64(), Some(14));
            }
        }
    }
}

#[test]
fn gaps_can_be_demanded() {
    let text = r#"grammar g; S(x y) -> A(x, y); S(x "-" y) -> A(x, y); A("a", "b") -> ();"#;
    for method in METHODS {
        let grammar = Grammar::load(text, &Options::new().method(method).gaps(true)).unwrap();
        assert!(grammar.recognize(&words("a - b")).is_ok());
        let message = grammar.recognize(&words("a b")).unwrap_err().to_string();
        assert!(message.ends_with(r#"`A("a", "b")` needs a gap between token 1 and token 2"#), "{message}");
    }
}
