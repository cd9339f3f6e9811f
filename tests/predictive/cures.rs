//! Grammars that are refused, and pass once the first advice has been followed.

use hrg::dynamic::{Grammar, Options};
use hrg_analysis::Diagnostic;

/// Rules, one to a line, and what their first advice must say.
const REFUSED: [(&str, &str); 16] = [
    ("Z() -> start(s) Steps(s)\nSteps(cur) -> end(cur)\nSteps(cur) -> task(cur, next) Steps(nxet)", "slip for `next`"),
    ("Z() -> start(s) Steps(s)\nSteps(a) -> ()\nSteps(a) -> task(a, b) Steps(c)", "slip for `b`"),
    ("Z() -> root(x) T(x)\nT(node) -> (e(node, child) T(chlid))*", "slip for `child`"),
    (
        "Z() -> root(x) T(x)\nT(x) -> ()\nT(x) -> l(x, left) r(x, right) T(lfet) T(rigth)",
        "T(x) -> l(x, left) r(x, right) T(left) T(right)",
    ),
    ("Z() -> e(x, y) P(y, x)\nP(x, y) -> e(x, y)\nP(x, y) -> e(x, z) P(z, y)", "start(x)"),
    (
        "#[undirected] terminal r(_, _)\nZ() -> P(x)\nP(x) -> r(x, y)\nP(x) -> r(x, y) P(y)",
        "`Z() -> P(x)`, write:\nZ() -> start(x) P(x)",
    ),
    ("Z() -> T(x)*\nT(x) -> ()\nT(x) -> e(x, y) T(y)", "mark"),
    (
        "Z() -> root(x) (e(x, y) A(y))* (e(x, z) B(z))*\nA(x) -> e(x, y) a(y)\nA(x) -> e(x, y) e(x, z) A(y) A(z)\n\
         B(x) -> e(x, y) b(y)\nB(x) -> e(x, y) e(x, z) B(y) B(z)",
        "a label of its own",
    ),
    ("#[parser(psr)]\nZ() -> root(x) a(x, y)* (a(x, z) mark(z))*", "Z() -> root(x) a(x, _)* (a(x, z) mark(z))*"),
    (
        "Z() -> top(r) e(r, x) P(x)*\nP(x) -> a(x, y, &t) top(t) Q(z)\nQ(z) -> ()\nQ(z) -> b(z, w)",
        "P(x) -> a(x, y, &t) top(t) Q(y)",
    ),
    (
        "#[parser(as_written)]\nZ() -> root(x) T(x)\nT(x) -> ()\nT(x) -> e(x, a) e(x, b) T(a) T(b)",
        "remove `as_written`",
    ),
    (
        "#[parser(ptd)]\nZ() -> P(x, y)\nP(x, y) -> a(x, y)\nP(x, y) -> a(x, u) a(u, y)\nP(x, y) -> a(x, u) a(v, y) P(u, v)",
        "`#[parser(psr)]`",
    ),
    ("#[parser(ptd, as_written)]\nZ() -> s(x) P(x)\nP(x) -> e(x, y) a(y)\nP(x) -> e(x, y) b(y)", "remove `as_written`"),
    ("Z() -> s(x) t(y) G(x, y)\nG(x, y) -> e(x, y)\nG(x, y) -> G(x, z) G(z, y)\nG(x, y) -> G(x, y) G(x, y)", "general"),
    ("Z() -> s(x) t(y) G(x, y)\nG(x, y) -> e(x, y)\nG(x, y) -> G(x, z) G(z, y)", "G(x, y) -> e(x, z) G(z, y)"),
    (
        "Z() -> s(a) S(a, z) t(z)\nS(a, z) -> task(a, z)\nS(a, z) -> S(a, m) S(m, z)\n\
         S(a, z) -> open(a, b) S(b, c) close(c, z)",
        "S(a, z) -> SPart(a, m) S(m, z)",
    ),
];

fn text(lines: &[String]) -> String {
    let (attributes, rules): (Vec<_>, Vec<_>) = lines.iter().cloned().partition(|line| line.starts_with("#[parser"));
    format!("{} grammar g;\n{};", attributes.concat(), rules.join(";\n"))
}

fn first_error(text: &str) -> Diagnostic {
    let grammar = std::sync::Arc::new(hrg_analysis::Grammar::read(text).unwrap().0);
    let lowered = hrg_analysis::lower::for_methods(&grammar).unwrap();
    let analysis =
        hrg_analysis::predictive::analyse(&lowered.grammar, grammar.header.method, grammar.header.as_written);
    analysis.diagnostics.into_iter().next().unwrap_or_else(|| panic!("{text}\npasses"))
}

/// Does what the words say, and nothing else.
pub fn follow(lines: &[String], advice: &str) -> Vec<String> {
    let (words, new) = advice.split_once('\n').unwrap_or((advice, ""));
    let quoted: Vec<&str> = words.split('`').skip(1).step_by(2).collect();
    let mut lines = lines.to_vec();
    if words.starts_with("remove") {
        lines[0] = lines[0].replace(", as_written", "").replace("#[parser(as_written)]", "");
        lines.retain(|line| !line.is_empty());
    } else if new.is_empty() {
        lines.retain(|line| !line.starts_with("#[parser"));
        lines.push(quoted[0].to_string());
    } else {
        let first = lines.iter().position(|line| quoted.contains(&line.as_str())).unwrap();
        lines.retain(|line| !quoted.contains(&line.as_str()));
        lines.splice(first..first, new.lines().map(String::from));
    }
    lines
}

#[test]
fn the_first_advice_gives_a_grammar_that_passes() {
    for (rules, expected) in REFUSED {
        let lines: Vec<_> = rules.lines().map(String::from).collect();
        let error = first_error(&text(&lines));
        let shown = format!("{rules}\n{}", error.render(|_| 0));
        assert!(error.help[0].contains(expected), "{shown}");
        if let Err(errors) = Grammar::load(&text(&follow(&lines, &error.help[0])), &Options::new()) {
            panic!("{shown}\n{errors}");
        }
        let is_only_general = error.help[0].contains("general");
        assert_eq!(error.notes.iter().any(|note| note.starts_with("no lookup can decide")), is_only_general, "{shown}");
    }
}

#[test]
fn rewritings_are_offered_for_the_papers_analysis() {
    for (name, method, expected) in
        [("two_kinds", "psr", "T(x) -> (a(x, y) T(y))* (b(x, y) T(y))*"), ("palindromes", "ptd", "PRest")]
    {
        let (grammar, _) = hrg_analysis::Grammar::read(&crate::text_of(name)).unwrap();
        let rules = grammar.rule_ids().map(|rule| grammar.show_rule(rule));
        let lines: Vec<_> = [format!("#[parser({method}, as_written)]")].into_iter().chain(rules).collect();
        let error = first_error(&text(&lines));
        let edit = error.help.iter().find(|help| help.contains(expected)).unwrap_or_else(|| panic!("{error:?}"));
        Grammar::load(&text(&follow(&lines, edit)), &Options::new()).unwrap();
    }
}

#[test]
fn an_error_shows_references_and_merged_nodes_as_they_were_written() {
    let shown = |rules: &str| first_error(&format!("grammar g; {rules}")).render(|_| 0);
    let reference = shown("Z() -> top(s) (go(s, &t) top(t))* (go(s, &u) top(u))*;");
    assert!(reference.contains("it may read `go(s, &t)`") && !reference.contains("&_"), "{reference}");
    let merged = shown("Z() -> head(h) R(h, t) R(t, u) tail(u); R(x, t) -> x = t | next(x, y) R(y, t);");
    assert!(merged.contains("it may read `next(x, y)`"), "{merged}");
    // The parser finds a shared part by an edge of its own, which would show as a second `result`.
    let shared = shown("Z() -> result(&x) E(x); #[shared] E(x) -> num(x) | num(x) e(x, y)*;");
    assert!(shared.contains("num(1)") && !shared.contains("result(1)") && !shared.contains("(result(&x)"), "{shared}");
}
