//! Each misuse of the notation is an error at its place, with a cure.

use hrg::dynamic::{Grammar, Method, Options};

/// The first error's text in the grammar, its message, and whether it has a cure.
fn refusal(rules: &str) -> (String, String, bool) {
    let text = format!("grammar g; {rules}");
    let errors = Grammar::load(&text, &Options::new().method(Method::General)).expect_err(rules);
    let error = &errors.as_slice()[0];
    (text[error.span()].to_string(), error.message().to_string(), error.help().next().is_some())
}

#[test]
fn misuses_are_named_with_a_cure() {
    let table = [
        ("Z() -> e(x, &y) e(x, z);", "e(x, z)", "node 2 of `e` is a reference in only some of its uses"),
        ("Z() -> e(x, &y) A(y); A(x) -> a(x);", "A(y)", "`A` is called on the reference `y`, but is not shared"),
        ("Z() -> e(x, &y) A(y, x); A(x, y) -> a(x, y);", "A(y, x)", "but has several nodes"),
        ("Z() -> e(x, y) A(&y); #[shared] A(x) -> a(x);", "y", "only an edge can refer"),
        ("Z() -> A(x, y); #[shared] A(x, y) -> a(x, y);", "shared", "a shared nonterminal has one"),
        ("Z() -> A(x); #[shared] A(x) -> a(x); #[shared(cyclic)] A(x) -> b(x);", "shared", "is both"),
        ("Z() -> A(x); A(x) -> e(y, &x);", "e(y, &x)", "`x` is a node of the rule already"),
        ("Z() -> A(x); A(&x) -> a(x);", "x", "a reference stands only in a terminal"),
        ("Z() -> e(x, &y) f(y, z);", "f(y, z)", "the reference `y` stands in two places"),
        ("Z() -> e(x, &y) f(x, &y);", "f(x, &y)", "the reference `y` stands in two places"),
        ("Z() -> e(x, &x);", "e(x, &x)", "the reference `x` stands in two places"),
        ("Z() -> e(x, &y) a(y)*;", "a(y)*", "stands in a repetition that does not refer to it"),
        ("Z() -> e(x, &y) x = y;", "x = y", "cannot be merged"),
        ("Z() -> e(x, &y) A(y) e(x, &z); #[shared] A(x) -> a(x);", "e(x, &z)", "calls no nonterminal here, but `A`"),
        ("Z() -> e(&y) A(y) B(y); #[shared] A(x) -> a(x); #[shared] B(x) -> b(x);", "B(y)", "would both make `y`"),
        ("Z() -> e(&y) v:A(y); #[shared(cyclic)] A(x) -> a(x);", "A(y)", "lends no value"),
        ("Z() -> e(&y) A(y); #[shared] A(x) -> a(x) b(z);", "z", "`z` can be cut off"),
        ("Z() -> e(&y) A(y); #[shared] A(x) -> B(x, z); B(x, y) -> a(x, y) | b(x) b(y);", "z", "`z` can be cut off"),
        ("Z() -> e(&y) A(y); #[shared] A(x) -> a(x) f(&z);", "f(&z)", "attached to none of its nodes"),
        ("Z() -> state(x) e(x, &y) stat(y);", "e(x, &y)", "no node can meet"),
        ("Z() -> e(&y) A(y); #[shared] A(x) -> f(x, &y) A(y);", "A", "derives no graph"),
        ("#[undirected] terminal e(_, _); Z() -> e(x, &y);", "e(x, &y)", "neither end can be a reference"),
        ("#[undirected] terminal e(_); Z() -> e(x);", "undirected", "an undirected edge has two"),
        ("#[undirected] Z() -> e(x, y);", "undirected", "belongs before the declaration"),
        ("Z() -> A(x, y); A(x, x) -> a(x);", "x", "has the node `x` twice"),
        ("Z() -> e(x, y) v:x = y;", "x = y", "no value to bind"),
    ];
    for (rules, place, message) in table {
        let found = refusal(rules);
        assert!(found.0 == place && found.1.contains(message) && found.2, "{rules}\n{found:?}");
    }
}

#[test]
fn too_many_variants_are_refused_at_a_limit() {
    let nodes: Vec<_> = (0..12).map(|node| format!("x{node}")).collect();
    let all = nodes.join(", ");
    let merges: String = nodes[1..].iter().map(|node| format!(" | x0 = {node} a({node}) A({all})")).collect();
    let (_, message, _) = refusal(&format!("Z() -> A({all}); A({all}) -> e({all}){merges};"));
    assert!(message.starts_with("the limit is") && message.contains("merged"), "{message}");
}

fn slips(rules: &str) -> Vec<String> {
    let text = format!("grammar g; {rules}");
    let slips = hrg_analysis::lint::slips(&hrg_analysis::Grammar::read(&text).unwrap().0, &text);
    slips.iter().map(|slip| format!("{}: {}", &text[slip.span.range()], slip.help[0])).collect()
}

#[test]
fn slips_are_named() {
    assert_eq!(
        slips("Z() -> state(s) transition(s, t)*;"),
        ["t: write `&t` to point at a node that another rule makes"]
    );
    assert_eq!(
        slips("Z() -> Steps(x); Steps(cur) -> () | task(cur, next) Steps(nxet);"),
        ["next: did you mean `nxet`?", "nxet: did you mean `next`?"]
    );
    assert_eq!(slips("terminal idle(_); Z() -> e(x, x);"), ["idle: a graph that has such an edge is rejected"]);
    assert_eq!(slips("Z() -> child(x, y) child(y, z) chlid(z, x);"), ["chlid: did you mean `child`?"]);
    for meant in [
        "Z() -> state(s) transition(s, &t)* e(s, _) f(s, _other);",
        "Z() -> Tree(x) Tree(y)*; Tree(x) -> arg0(x, y) arg1(y, x);",
        "Z(): u8 -> a(x) b(x, y) => { f(y) };",
    ] {
        assert_eq!(slips(meant), [""; 0], "{meant}");
    }
}
