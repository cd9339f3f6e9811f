//! Compiled parsers against the recorded cases, the oracle and the interpreter.

use crate::agreement::{check, check_all, large_members, samples};
use crate::support::{dice::Seeded, graphs::Plain, model::Model};
use crate::{load, read};
use hrg::dynamic::Method;
use hrg_analysis::predictive::{passes, survey};

/// A compiled parser's verdict on graph text: its derivation or its error, as text.
type Compiled<'a> = &'a mut dyn FnMut(&str) -> Option<Result<String, String>>;

/// The graphs that a brute-force program has marked for a grammar, if there are any.
fn marked(name: &str, path: &str) -> Vec<(Plain, bool)> {
    let cases = match path.rsplit_once('/') {
        Some(("grammars", _)) => read(&format!("tests/cases/{name}.tsv")),
        Some(("tests/jobs", _)) => read(&format!("tests/jobs/{name}.tsv")),
        _ => return Vec::new(),
    };
    let cases = cases.lines().map(|line| line.split_once('\t').unwrap());
    cases.map(|(verdict, graph)| (Plain::new(graph), verdict == "accept")).collect()
}

fn compare(name: &str, path: &str, method: Method, compiled: Compiled<'_>) {
    let text = read(path);
    let grammar = load(&text, method);
    let model = Model::new(&text);
    let mut graphs = large_members(&model, &mut Seeded(1));
    graphs.extend(samples(&model, 30, &mut Seeded(1)));
    let least = 30 + marked(name, path).len() / 2;
    graphs.extend(marked(name, path));
    check_all(&grammar, &text, &graphs);
    let mut compared = 0;
    for (plain, _) in graphs {
        let interpreted = grammar.derive(&plain.to_string().parse().unwrap());
        let interpreted = interpreted.map(|derivation| derivation.to_string()).map_err(|error| error.to_string());
        // A typed graph cannot hold a label that the grammar lacks.
        let Some(compiled) = compiled(&plain.to_string()) else { continue };
        assert_eq!(compiled, interpreted, "{name}: {plain}");
        compared += 1;
    }
    assert!(compared >= least, "{name}: only {compared}");
}

macro_rules! parsers {
    ($module:ident, $method:ident: $($name:ident = $path:literal),*) => {
        mod $module {
            $(
                hrg::hr_grammar! { #[parser($module)] grammar $name = $path; }

                #[test]
                fn $name() {
                    let mut reused = $name::Parser::new();
                    super::compare(stringify!($name), $path, super::Method::$method, &mut |text| {
                        let graph: $name::Graph = text.parse().ok()?;
                        let derived = $name::derive(&graph);
                        assert_eq!(reused.derive(&graph), derived);
                        assert_eq!(reused.recognize(&graph).err().as_ref(), derived.as_ref().err());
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
    two_kinds = "grammars/two_kinds.hrg",
    alcohols = "tests/jobs/alcohols.hrg",
    binary_tree = "tests/jobs/binary_tree.hrg",
    directory = "tests/jobs/directory.hrg",
    fork_join = "tests/jobs/fork_join.hrg",
    mixed_children = "tests/jobs/mixed_children.hrg",
    nested_workflow = "tests/jobs/nested_workflow.hrg",
    shapes = "tests/jobs/shapes.hrg",
    parallel_edges = "tests/grammars/parallel_edges.hrg",
    double_bonds = "tests/grammars/double_bonds.hrg",
    random0 = "tests/grammars/random/psr0.hrg",
    random1 = "tests/grammars/random/psr1.hrg",
    random2 = "tests/grammars/random/psr2.hrg",
    random3 = "tests/grammars/random/psr3.hrg",
    random4 = "tests/grammars/random/psr4.hrg",
    random5 = "tests/grammars/random/psr5.hrg",
    random6 = "tests/grammars/random/psr6.hrg",
    random7 = "tests/grammars/random/psr7.hrg",
    random8 = "tests/grammars/random/psr8.hrg",
    random9 = "tests/grammars/random/psr9.hrg",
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
    alike_but_for_labels = "tests/grammars/alike_but_for_labels.hrg",
    alike_with_calls = "tests/grammars/alike_with_calls.hrg",
    loops_on_one_label = "tests/grammars/loops_on_one_label.hrg"
}

parsers! { ptd, Ptd:
    alcohols = "tests/jobs/alcohols.hrg",
    directory = "tests/jobs/directory.hrg",
    shapes = "tests/jobs/shapes.hrg",
    parallel_edges = "tests/grammars/parallel_edges.hrg",
    double_bonds = "tests/grammars/double_bonds.hrg",
    random0 = "tests/grammars/random/ptd0.hrg",
    random1 = "tests/grammars/random/ptd1.hrg",
    random2 = "tests/grammars/random/ptd2.hrg",
    random3 = "tests/grammars/random/ptd3.hrg",
    random4 = "tests/grammars/random/ptd4.hrg",
    random5 = "tests/grammars/random/ptd5.hrg",
    random6 = "tests/grammars/random/ptd6.hrg",
    random7 = "tests/grammars/random/ptd7.hrg",
    random8 = "tests/grammars/random/ptd8.hrg",
    random9 = "tests/grammars/random/ptd9.hrg",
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
    alike_but_for_labels = "tests/grammars/alike_but_for_labels.hrg",
    alike_with_calls = "tests/grammars/alike_with_calls.hrg",
    loops_on_one_label = "tests/grammars/loops_on_one_label.hrg"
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

/// The second graph has no `f`, so a table that is not emptied still names edges of the first.
#[test]
fn a_reused_parser_forgets_its_hash_tables() {
    let text = read("tests/grammars/parallel_edges.hrg");
    let graphs = ["s(0) e(0, 1) t(1) f(0, 1) f(0, 1)", "s(0) e(0, 1) t(1)"].map(|graph| (Plain::new(graph), true));
    for method in [Method::Psr, Method::Ptd] {
        check_all(&load(&text, method), &text, &graphs);
    }
}

/// The random grammars above are the first that pass, and no choice of ours. `SAMPLE=overwrite` writes them anew.
#[test]
fn the_compiled_random_grammars_follow_from_their_seeds() {
    for (method, skipped) in [(Method::Psr, 0), (Method::Ptd, 100)] {
        let is_fit = |checked: &hrg_analysis::Grammar| crate::random::is_recursive(checked) && checked.rules.len() < 12;
        let is_wide = |analysis: &hrg_analysis::predictive::Analysis| analysis.plan.is_some() && analysis.is_wide;
        let plain = crate::random::sound_grammars().skip(skipped);
        let plain = plain.filter(|(_, _, checked)| is_fit(checked) && passes(checked, method, true));
        let wide = crate::wide::jobs()
            .skip(skipped)
            .filter(|(_, _, checked)| is_fit(checked) && is_wide(&survey(checked, Some(method), false)));
        for (nth, (_, text, _)) in plain.take(4).chain(wide.take(6)).enumerate() {
            let path = format!("tests/grammars/random/{method}{nth}.hrg");
            if std::env::var("SAMPLE").is_ok_and(|value| value == "overwrite") {
                std::fs::write(&path, &text).unwrap();
            }
            assert_eq!(read(&path), text, "{path}");
        }
    }
}
