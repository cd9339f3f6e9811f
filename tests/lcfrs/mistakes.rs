//! What a grammar can get wrong, and the limits.

use hrg::dynamic::Method;
use hrg::dynamic::lcfrs::{Grammar, Options};
use hrg_analysis::lcfrs;

use super::{load, words};

/// The only error, with the text that it points at.
#[track_caller]
fn error(rules: &str) -> (String, String) {
    let text = format!("grammar g; {rules}");
    let errors = lcfrs::Grammar::read(&text).map(drop).unwrap_err();
    assert_eq!(errors.len(), 1, "{errors:?}");
    (errors[0].message.clone(), text[errors[0].span.range()].to_string())
}

#[test]
fn one_mistake_gives_one_error_at_its_place() {
    let cases = [
        ("S(x x) -> A(x);", "the variable `x` is used twice on the left side", "x"),
        ("S(x) -> A(x) A(x);", "the variable `x` is used twice on the right side", "x"),
        ("S(x) -> A(x) A(y);", "the variable `y` is not used on the left side", "y"),
        ("S(x b) -> A(x);", "the variable `b` is not used on the right side", "b"),
        ("S(x y) -> A(x, y);", "`A` has 2 components here, but 1 elsewhere", "A"),
        ("S(x) -> A(x, y);", "`A` has 2 components here, but 1 elsewhere", "A"),
        ("S(x) -> A(x); B(\"a\", ) -> ();", "this component is empty", ", )"),
        ("S() -> ();", "this component is empty", "()"),
        ("S(\"\") -> ();", "this word is empty", "\"\""),
        ("S(x) -> A();", "this nonterminal has no component", "A()"),
        ("S(x) -> Aa(x);", "the nonterminal `Aa` has no rule", "Aa"),
        ("S(x) -> A(\"a\");", "expected a variable, found `\"a\"`", "\"a\""),
        ("S(x y) -> A(x y);", "expected `,` or `)`, found `y`", "y"),
        ("S('a') -> ();", "expected a variable, or a word in double quotes, found `'a'`", "'a'"),
        ("S(x) -> A(x)", "expected `;` after this, to end the rule", ")"),
        ("s(x) -> A(x);", "`s` has rules, so it must start with a capital", "s"),
        (
            "S(x) -> B(x); B(x \"b\") -> B(x);",
            "`B` derives no words: each of its rules leads back to it or never ends",
            "B",
        ),
        (
            "S(x, \"a\") -> A(x);",
            "`S` is the start symbol, because its rule is the first, so it must have one component",
            "S",
        ),
    ];
    for (rules, message, place) in cases {
        assert_eq!(error(&format!("{rules} A(\"a\") -> ();")), (message.into(), place.into()), "{rules}");
    }
    assert_eq!(error("").0, "the grammar has no rules");
}

#[test]
fn an_unused_rule_is_a_warning_and_causes_no_conflict() {
    let grammar = load(r#"S("a") -> (); B(x y) -> B(x) B(y); B("b") -> ();"#, Method::Lr);
    assert!(grammar.warnings()[0].message().contains("`B` is never used"));
    assert_eq!(grammar.recognize(&["b"]).unwrap_err().to_string(), "unexpected `b` at token 1; expected `a`");
}

fn refusal(rules: &str, method: Method) -> String {
    Grammar::load(&format!("grammar g; {rules}"), &Options::new().method(method)).unwrap_err().to_string()
}

#[test]
fn a_conflict_comes_with_a_sentence_of_the_language() {
    let copy = include_str!("../../grammars/copy.lcfrs").split_once("grammar copy;").unwrap().1;
    let dangling = r#"S("if" x) -> S(x); S("if" x "else" y) -> S(x) S(y); S("go") -> ();"#;
    let twins = r#"S("(" x ")") -> S(x); S("<" x y ">") -> A(x, y); A("a", "b") -> (); A("a", "c") -> ();"#;
    let cycle = r#"S(x) -> S(x); S("a") -> ();"#;
    for (rules, sentence, read) in
        [(copy, "a a", "a"), (dangling, "if go else go", "if go"), (twins, "< a b >", "< a"), (cycle, "a", "a")]
    {
        let errors = Grammar::load(&format!("grammar g; {rules}"), &Options::new()).unwrap_err();
        let [error] = errors.as_slice() else { panic!("{errors}") };
        assert!(error.to_string().contains(&format!("the sentence `{sentence}`")), "{error}");
        assert_eq!(error.examples().collect::<Vec<_>>(), [(read, sentence[read.len()..].trim())]);
        assert!(load(rules, Method::Glr).recognize(&words(sentence)).is_ok());
    }
}

#[test]
fn a_conflict_that_no_sentence_meets_shows_its_path() {
    // `z` follows A and B, but never after `p`.
    let rules = r#"S("p" x "1") -> A(x); S("p" x "2") -> B(x); S("q" x "z") -> A(x); S("r" x "z") -> B(x);
        A("a") -> (); B("a") -> ();"#;
    assert!(refusal(rules, Method::Lr).contains("for example after `p a`"));
}

#[test]
fn limits_are_named() {
    assert!(refusal(r#"S("a") -> ();"#, Method::Psr).contains("choose `lr`, `glr` or `general`"));
    assert_eq!(
        error(&format!("S({}) -> ();", "\"a\" ".repeat(1_001))).0,
        "the limit is 1000 words and variables in one left side"
    );
    assert_eq!(
        error(&format!("S({}) -> ();", ["\"a\""; 65].join(","))).0,
        "the limit is 64 components of a nonterminal"
    );

    // A swap and a rotation reach all 9! orders.
    let orders = r#"S(a b c d e f g h i) -> A(a, b, c, d, e, f, g, h, i);
        A(b, a, c, d, e, f, g, h, i) -> A(a, b, c, d, e, f, g, h, i);
        A(b, c, d, e, f, g, h, i, a) -> A(a, b, c, d, e, f, g, h, i);
        A("a", "a", "a", "a", "a", "a", "a", "a", "a") -> ();"#;
    assert!(refusal(orders, Method::General).contains("components are reordered"));

    let (variables, children): (String, String) = (0..1_000).map(|n| (format!("x{n} "), format!("A(x{n}) "))).unzip();
    let long = format!("S({variables}) -> {children};").repeat(5) + r#"A("a") -> ();"#;
    assert!(refusal(&long, Method::General).contains("split the longest rules"));

    let lexicon: String = (0..3_000).map(|word| format!("S(\"{word}\") -> ();")).collect();
    assert!(refusal(&lexicon, Method::Glr).contains("`general` needs no table"));
    let chart = load(&lexicon, Method::General);
    assert!(chart.recognize(&["2999"]).is_ok());
    assert_eq!(
        chart.recognize(&["3000"]).unwrap_err().to_string(),
        "unknown word `3000` at token 1; expected one of 3000 words"
    );
}
