//! What the macro generates: values, actions, arguments, errors and the types around them.
#![deny(clippy::pedantic)]

use super::words;

hrg::lcfrs_grammar! {
    #[parser(lr)]
    pub grammar cross;

    S(x y z u): usize -> n:A(x, z) B(y, u) => { n };
    A(x "a", y "a"): usize -> n:A(x, y) => { n + 1 };
    A("a", "a"): usize -> () => { 1 };
    B(x "b", y "b") -> B(x, y);
    B("b", "b") -> ();
}

#[test]
fn a_value_comes_from_the_actions() {
    assert_eq!(cross::parse(&["a", "a", "b", "a", "a", "b"]), Ok(2));
    let owned: Vec<String> = words("a b a b").into_iter().map(String::from).collect();
    assert_eq!(cross::Parser::new().parse(&owned), Ok(1));
}

#[test]
fn a_step_has_its_rule_components_words_and_children() {
    let derivation = cross::derive(&words("a a b a a b")).unwrap();
    let rules: Vec<_> = derivation.steps().map(hrg::Step::rule).collect();
    assert_eq!(rules, [cross::Rule::S0, cross::Rule::A0, cross::Rule::A1, cross::Rule::B1]);
    let step = derivation.root().children().next().unwrap();
    assert_eq!(step.nodes().map(hrg::NodeId::index).collect::<Vec<_>>(), [0, 2, 3, 5]);
    assert_eq!(step.edges().map(hrg::EdgeId::index).collect::<Vec<_>>(), [1, 4]);
}

#[derive(Debug, PartialEq)]
enum Failure {
    Rejected,
    DivisionByZero,
}

impl From<hrg::ParseError> for Failure {
    fn from(_: hrg::ParseError) -> Self {
        Self::Rejected
    }
}

hrg::lcfrs_grammar! {
    grammar calculator(variable: i64);
    type Error = Failure;

    Sum(x "-" y): i64 -> a:Sum(x) b:Product(y) => { a - b };
    Sum(x) -> a:Product(x) => { a };
    Product(x "/" y): i64 -> a:Product(x) b:Atom(y) => { a.checked_div(b).ok_or(Failure::DivisionByZero)? };
    Product(x) -> a:Atom(x) => { a };
    Atom("(" x ")"): i64 -> a:Sum(x) => { a };
    #[name(Two)] Atom("2") -> () => { 2 };
    Atom("n") -> () => { variable };
}

#[test]
fn actions_take_arguments_and_may_fail() {
    assert_eq!(calculator::parse(&words("n - 2 - n / ( n - 2 )"), 4), Ok(0));
    assert_eq!(calculator::parse(&words("2 / ( n - 2 )"), 2), Err(Failure::DivisionByZero));
    assert_eq!(calculator::parse(&words("2 /"), 2), Err(Failure::Rejected));
    assert_eq!(calculator::derive(&["2"]).unwrap().steps().last().unwrap().rule(), calculator::Rule::Two);
}

macro_rules! in_written_order {
    ($name:ident, $method:ident) => {
        hrg::lcfrs_grammar! {
            #[parser($method)]
            grammar $name(log: &mut String);

            S(z2 y x z1) -> A(x) C(z1, z2) B(y) => { log.push('S') };
            A("a") -> () => { log.push('A') };
            B("b") -> () => { log.push('B') };
            C("c", "d") -> () => { log.push('C') };
        }
    };
}

in_written_order!(order_lr, lr);
in_written_order!(order_glr, glr);
in_written_order!(order_general, general);

#[test]
fn actions_run_children_first_in_written_order_and_only_on_acceptance() {
    let sentence = words("d b a c");
    let mut log = String::new();
    order_lr::parse(&sentence, &mut log).unwrap();
    order_glr::parse(&sentence, &mut log).unwrap();
    order_general::parse(&sentence, &mut log).unwrap();
    assert!(order_lr::parse(&sentence[..3], &mut log).is_err());
    assert_eq!(log, "ACBS".repeat(3));
}

mod shadowed {
    #[allow(dead_code)]
    mod names {
        pub struct Result;
        pub struct Vec;
        pub struct Option;
        pub trait AsRef {}
    }
    #[allow(unused_imports, clippy::wildcard_imports)]
    use names::*;

    hrg::lcfrs_grammar! {
        #[parser(general)]
        pub grammar attach;

        S(x): String -> tree:T(x) => { tree };
        #[weight(0.5)] T(x "+" y): String -> a:T(x) b:N(y) => { format!("({a}+{b})") };
        #[weight(2.0)] T(x "+" y) -> a:N(x) b:T(y) => { format!("({a}+{b})") };
        T(x) -> n:N(x) => { n.to_string() };
        N("\"{1}\\"): u8 -> () => { 1 };
    }
}

#[test]
fn parse_evaluates_the_best_derivation() {
    let sentence = words(r#""{1}\ + "{1}\ + "{1}\"#);
    assert_eq!(shadowed::attach::parse(&sentence).unwrap(), "(1+(1+1))");
    let forest: shadowed::attach::Forest = shadowed::attach::forest(&sentence).unwrap();
    let weights: Vec<_> = forest.ranked().map(|(log_weight, _)| format!("{:.2}", log_weight.exp())).collect();
    assert_eq!(weights, ["4.00", "1.00", "1.00", "0.25"]);
    let mut frugal = shadowed::attach::Parser::new().with_budget(hrg::Budget::default().with_steps(3));
    assert_eq!(frugal.recognize(&sentence).unwrap_err().kind(), hrg::ErrorKind::BudgetExceeded);
}
