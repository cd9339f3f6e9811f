//! Patterns, `ignore` and payloads, in compiled and in loaded grammars.

#![deny(warnings)]

use hrg::dynamic::{self, Grammar, Options, Sampler};
use hrg::formats::{self, Document, Element, Error, FromElement};

fn document(text: &str) -> Document {
    formats::Options::new().read("f", std::io::Cursor::new(text.to_owned())).unwrap().next().unwrap().unwrap()
}

/// A compiled grammar that also has its text.
macro_rules! both {
    ($name:ident { $($rules:tt)* }) => {{
        hrg::hr_grammar! { grammar $name; $($rules)* }
        let loaded = Grammar::load(concat!("grammar g;", stringify!($($rules)*)), &Options::new()).unwrap();
        move |text: &str| {
            let document = document(text);
            let compiled = document.to_graph::<$name::Edge>().map(|graph| graph.to_string());
            let selected = loaded.select(&document);
            match &compiled {
                Ok(shown) => assert_eq!(*shown, selected.to_string()),
                Err(_) => assert_eq!(loaded.recognize(&selected).unwrap_err().kind(), hrg::ErrorKind::UnknownLabel),
            }
            compiled.unwrap_or_else(|error| error.to_string())
        }
    }};
}

#[test]
fn the_most_exact_pattern_wins_and_then_the_first() {
    let sees = both!(exact {
        terminal any(_) = _;
        terminal later_any(_) = _;
        terminal ends(_) = .. "Task" | "job";
        terminal begins(_) = "user" ..;
        terminal whole(_) = "userTask" | "job";
        terminal test(_) = [shape = "diamond" | "M" .., "x:y" = _] | [label = .. "?"];
        terminal link(_, _) = "job" | "e";
        Z() -> userName(x) whole(x);
    });
    assert_eq!(sees("userTask(a) myTask(a) userSendTask(a) users(a)"), "whole(a) ends(a) ends(a) begins(a)");
    assert_eq!(
        sees("job(a) job(a, b) userName(a) other(a) \"why?\"(a) c"),
        "ends(a) link(a, b) userName(a) any(a) test(a) c"
    );
    let dot = r#"digraph { node [shape=Msquare]; a ["x:y"=1 label=userTask]; b [label=userTask]; a -> c }"#;
    assert_eq!(sees(dot), "test(a) whole(b) any(c) link(a, c)");
    assert_eq!(
        sees("job(a)\n other(a, b)"),
        "f:2:2: `other(a, b)` cannot be read: the grammar has no terminal `other`"
    );
}

#[test]
fn a_terminal_with_a_pattern_does_not_take_its_name() {
    let sees =
        both!(own { terminal test(_) = [Shape = "diamond"]; terminal big(_, _) = [Kind = "big"]; Z() -> test(x); });
    assert_eq!(sees("digraph { a [Shape=diamond]; b }"), "test(a) b");
    assert!(sees("digraph { a [Shape=diamond]; b [label=test] }").starts_with("f:1:30: `test(b)` cannot be read"));
    assert_eq!(sees("source,target,KIND\na,b,big\n"), "big(a, b)");
}

#[test]
fn attributes_come_from_every_format() {
    let sees = both!(kinds { terminal n(_) = [k = "1"]; terminal m(_, _) = [k = "2"]; Z() -> n(x) m(x, y); });
    let files = [
        "digraph { subgraph s { edge [k=1] edge [k=2] } b; a [k=0]; a [k=1]; subgraph s { a -> b } }",
        r#"{"nodes": [{"id": "a", "k": 1}, {"id": "b"}], "links": [{"source": "a", "target": "b", "k": "2"}]}"#,
        "<graphml><key id='d' attr.name='k' for='edge'><default>2</default></key><key id='k'/><graph>
         <node id='a'><data key='k'>1</data></node><node id='b'/><edge source='a' target='b'/></graph></graphml>",
    ];
    for file in files {
        assert_eq!(sees(file), "n(a) m(a, b)", "{file}");
    }
}

#[test]
fn what_is_ignored_takes_its_bare_nodes_with_it() {
    let sees = both!(quiet {
        ignore(_, _) = [style = "invis"] | "about";
        ignore(_) = "note";
        Z() -> e(x, y);
    });
    assert_eq!(sees("digraph { n [label=note]; g -> a [style=invis]; a -> b; a [label=note]; lone }"), "e(a, b) lone");
    assert_eq!(sees("note(n) about(n, a) e(a, b)"), "e(a, b)");
}

const NOISY: &str = "note(n) about(n, a) userTask(a) about(m, b) next(a, b) task(b)";

hrg::hr_grammar! {
    grammar chain;
    terminal task(_) = "task" | .. "Task";
    ignore(_) = "note";
    ignore(_, _) = "about";
    Z() -> task(x) next(x, y) task(y);
}

#[test]
fn graph_text_is_read_through_the_patterns() {
    let graph: chain::Graph = NOISY.parse().unwrap();
    assert_eq!(graph.to_string(), "task(a) next(a, b) task(b)");
    chain::recognize(&graph).unwrap();
}

#[test]
fn a_loaded_grammar_speaks_of_the_users_graph_although_it_ignores_edges() {
    let text = r#"grammar g; terminal task(_) = .. "ask"; ignore(_) = "note"; ignore(_, _) = "about";
        Z() -> task(x) next(x, y) task(y);"#;
    let grammar = Grammar::load(text, &Options::new()).unwrap();
    let graph: dynamic::Graph = NOISY.parse().unwrap();
    for derivation in [grammar.derive(&graph).unwrap(), grammar.forest(&graph).unwrap().best()] {
        assert_eq!(derivation.display(&graph).to_string().trim_end(), "Z() -> userTask(a) next(a, b) task(b)  [Z0]");
    }
    let graph: dynamic::Graph = format!("{NOISY} odd(b)").parse().unwrap();
    assert_eq!(grammar.recognize(&graph).unwrap_err().edges(), [hrg::EdgeId::new(6)]);
    assert_eq!(Sampler::new(&grammar, 0).sample(3).unwrap().to_string(), "task(0) next(0, 1) task(1)");
}

#[derive(Debug, PartialEq)]
struct Stop {
    name: String,
    platform: Option<u8>,
}

impl FromElement for Stop {
    fn from_element(element: Element<'_>) -> Result<Stop, Error> {
        let platform = element.attribute("platform").map(|_| element.parse("platform")).transpose()?;
        Ok(Stop { name: element.parse("name")?, platform })
    }
}

hrg::hr_grammar! {
    grammar route;
    terminal stop(_): Stop = _;
    terminal line(_, _): u32 = _;
    #[from(km)] terminal walk(_, _): f64 = "walk";
    Z(): String -> a:stop(x) l:line(x, y) b:stop(y) w:walk(y, z) stop(z)
        => { format!("{} {l} {:?} {w}", a.name, b.platform) };
}

#[test]
fn payloads_come_from_labels_and_attributes() {
    let read = |edges: &str| {
        let document = document(&format!("digraph {{ a [name=Ghent]; b [platform=2]\n{edges} }}"));
        let graph: route::Graph = document.to_graph().map_err(|error| error.to_string())?;
        route::parse(&graph).map_err(|error| document.explain(&graph, &error).to_string())
    };
    assert_eq!(read("a -> b [label=7]; b -> c [label=walk, km=1.5]").unwrap(), "Ghent 7 Some(2) 1.5");
    assert_eq!(
        read("  a -> b [label=x]").unwrap_err(),
        "f:2:3: `x(a, b)` has the bad label `x`: invalid digit found in string"
    );
    assert_eq!(read("b -> c [label=walk]").unwrap_err(), "f:2:1: `walk(b, c)` has no `km`");
    assert!(read("c [platform=300]").unwrap_err().starts_with("f:2:1: `c` has the bad platform `300`"));
    let rejection = read("a -> b [label=7]; b -> c [label=walk, km=1]\n d [name=Lille]").unwrap_err();
    assert!(rejection.contains("\n  f:3:2: `d` \"Lille\""), "{rejection}");
}

#[test]
fn mistakes_in_patterns_teach_the_notation() {
    let mistakes = [
        ("terminal a(_) = [shape = diamond];", "write `\"diamond\"`"),
        ("terminal a(_) = [shape];", "write `name = _`"),
        ("terminal a(_) = [];", "the name of an attribute"),
        ("terminal a(_) = .. \"a\" ..;", "only before its text or only after it"),
        ("terminal a(_) = \"a\" |;", "a text in quotes, or `_` for any"),
        ("ignore = \"a\";", "write `ignore(_) = "),
        ("#[from(name)] terminal a(_);", "has no payload"),
        ("#[from(name)] ignore(_) = _;", "before the declaration of a terminal"),
    ];
    for (declaration, words) in mistakes {
        let errors = Grammar::load(&format!("grammar g; {declaration} Z() -> a(x);"), &Options::new()).unwrap_err();
        assert!(errors.to_string().contains(words), "{declaration}: {errors}");
    }
}

#[test]
fn a_file_gives_its_graphs_and_its_faults_in_order() {
    let text = "digraph a { x }\ndigraph { -> }\ndigraph c { subgraph cluster_1 { x } subgraph cluster_2 { y } }";
    let graphs = formats::Options::new().clusters(true).read("f", text.as_bytes()).unwrap();
    let found: Vec<_> =
        graphs.map(|graph| graph.map(|it| it.name().map(String::from)).map_err(|it| it.line())).collect();
    let named = |name: &str| Ok(Some(name.to_owned()));
    assert_eq!(found, [named("a"), Err(Some(2)), named("cluster_1"), named("cluster_2")]);
    assert!(formats::open("no-such-file").unwrap_err().to_string().starts_with("cannot read no-such-file"));
}
