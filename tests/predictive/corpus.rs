//! Compiled parsers against the recorded cases, the oracle and the interpreter.

use crate::agreement::{check, samples};
use crate::support::{dice::Seeded, graphs::Plain, model::Model};
use crate::{load, read};
use hrg::dynamic::Method;

/// A compiled parser's verdict on graph text: its derivation or its error, as text.
type Compiled = fn(&str) -> Option<Result<String, String>>;

fn compare(name: &str, path: &str, method: Method, compiled: Compiled) {
    let (text, has_cases) = (read(path), path.starts_with("grammars/"));
    let (grammar, cases) =
        (load(&text, method), if has_cases { read(&format!("tests/cases/{name}.tsv")) } else { String::new() });
    let cases = cases
        .lines()
        .map(|line| line.split_once('\t').unwrap())
        .map(|(verdict, graph)| (Plain::new(graph), verdict == "accept"));
    let mut compared = 0;
    for (plain, is_member) in cases.chain(samples(&Model::new(&text), 30, &mut Seeded(1))) {
        check(&grammar, &text, &plain, is_member);
        let interpreted = grammar.derive(&plain.to_string().parse().unwrap());
        let interpreted = interpreted.map(|derivation| derivation.to_string()).map_err(|error| error.to_string());
        // A typed graph cannot hold a label that the grammar lacks.
        let Some(compiled) = compiled(&plain.to_string()) else { continue };
        assert_eq!(compiled, interpreted, "{name}: {plain}");
        compared += 1;
    }
    assert!(compared >= if has_cases { 100 } else { 30 }, "{name}: only {compared}");
}

macro_rules! parsers {
    ($module:ident, $method:ident: $($name:ident = $path:literal),*) => {
        mod $module {
            $(
                hrg::hr_grammar! { #[parser($module)] grammar $name = $path; }

                #[test]
                fn $name() {
                    super::compare(stringify!($name), $path, super::Method::$method, |text| {
                        let graph: $name::Graph = text.parse().ok()?;
                        let derived = $name::derive(&graph);
                        assert_eq!($name::recognize(&graph).err().as_ref(), derived.as_ref().err());
                        assert_eq!($name::parse(&graph).err().as_ref(), derived.as_ref().err());
                        Some(derived.map(|derivation| derivation.to_string()).map_err(|error| error.to_string()))
                    });
                }
            )*
        }
    };
}

parsers! { psr, Psr:
    anbncn = "grammars/anbncn.hrg",
    dyck = "grammars/dyck.hrg",
    expressions = "grammars/expressions.hrg",
    factored_palindromes = "grammars/factored_palindromes.hrg",
    fan_rim_first = "grammars/fan_rim_first.hrg",
    fan_spoke_first = "grammars/fan_spoke_first.hrg",
    nassi_shneiderman = "grammars/nassi_shneiderman.hrg",
    palindromes = "grammars/palindromes.hrg",
    persuade = "grammars/persuade.hrg",
    rooted_trees = "grammars/rooted_trees.hrg",
    top_down_trees = "grammars/top_down_trees.hrg",
    trees = "grammars/trees.hrg",
    two_kinds_layered = "grammars/two_kinds_layered.hrg",
    by_two_nodes = "tests/grammars/by_two_nodes.hrg",
    nested_repetition = "tests/grammars/nested_repetition.hrg",
    which_call = "tests/grammars/which_call.hrg",
    ends_first = "tests/grammars/ends_first.hrg",
    alike_but_for_labels = "tests/grammars/alike_but_for_labels.hrg"
}

parsers! { ptd, Ptd:
    anbncn = "grammars/anbncn.hrg",
    factored_palindromes = "grammars/factored_palindromes.hrg",
    fan_rim_first = "grammars/fan_rim_first.hrg",
    fan_spoke_first = "grammars/fan_spoke_first.hrg",
    rooted_trees = "grammars/rooted_trees.hrg",
    top_down_trees = "grammars/top_down_trees.hrg",
    trees = "grammars/trees.hrg",
    two_kinds_layered = "grammars/two_kinds_layered.hrg",
    by_two_nodes = "tests/grammars/by_two_nodes.hrg",
    nested_repetition = "tests/grammars/nested_repetition.hrg",
    only_top_down = "tests/grammars/only_top_down.hrg",
    alike_but_for_labels = "tests/grammars/alike_but_for_labels.hrg"
}

/// Under PTD, `rooted_trees` is read in another order. That must not show in the derivation.
#[test]
fn both_methods_give_the_same_derivation() {
    for name in ["rooted_trees", "trees", "top_down_trees", "two_kinds_layered", "fan_spoke_first", "anbncn"] {
        let text = crate::text_of(name);
        let [psr, ptd] = [Method::Psr, Method::Ptd].map(|method| load(&text, method));
        for (plain, is_member) in samples(&Model::new(&text), 30, &mut Seeded(2)) {
            assert_eq!(check(&psr, &text, &plain, is_member), check(&ptd, &text, &plain, is_member), "{name}: {plain}");
        }
    }
}
