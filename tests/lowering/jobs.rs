//! Grammars as people first write them, with graphs that a brute-force program has marked.

use crate::agreement::{check, methods};
use crate::support::{graphs::Plain, model::Model, oracle};
use hrg::dynamic::{Grammar, Method, Options, Sampler};
use std::fs;
use std::path::{Path, PathBuf};

/// The graphs for the grammar at a path, and whether they are members.
pub fn cases(grammar: &Path) -> Vec<(Plain, bool)> {
    let marked = fs::read_to_string(grammar.with_extension("tsv")).unwrap();
    let cases = marked.lines().map(|line| line.split_once('\t').unwrap());
    cases.map(|(mark, graph)| (Plain::new(graph), mark == "accept")).collect()
}

/// Each job's grammar, with its cases.
pub fn jobs() -> Vec<(String, Vec<(Plain, bool)>)> {
    let paths = fs::read_dir("tests/jobs").unwrap().map(|entry| entry.unwrap().path());
    let job = |path: PathBuf| (fs::read_to_string(&path).unwrap(), cases(&path));
    let jobs: Vec<_> = paths.filter(|path| path.extension().unwrap() == "hrg").map(job).collect();
    assert_eq!(jobs.len(), 20);
    jobs
}

#[test]
fn every_method_agrees_with_the_marks() {
    for (text, cases) in jobs() {
        let methods = methods(&text);
        assert_eq!(methods[0].method(), Method::General, "{text}");
        cases.iter().for_each(|(graph, is_member)| check(&text, &methods, graph, *is_member));
    }
}

#[test]
fn the_oracle_agrees_with_the_marks() {
    let mut decided = 0;
    for (text, cases) in jobs() {
        let model = Model::new(&text);
        for (graph, is_member) in cases {
            let Some(verdict) = oracle::decide_within(&model, &graph, 2_000) else { continue };
            assert_eq!(verdict, is_member, "{graph}\n{text}");
            decided += 1;
        }
    }
    assert!(decided > 800, "{decided}");
}

#[test]
fn lists_and_references_are_predictive() {
    for name in ["expression_dag", "reachable", "statechart", "cyclic_list", "doubly_linked_list"] {
        let text = fs::read_to_string(format!("tests/jobs/{name}.hrg")).unwrap();
        assert_ne!(Grammar::load(&text, &Options::new()).expect(name).method(), Method::General);
    }
}

#[test]
fn samples_are_members_of_about_the_wanted_size() {
    for (text, _) in jobs().into_iter().filter(|(text, _)| text.contains(['&', '=']) || text.contains("(h, h)")) {
        let grammar = Grammar::load(&text, &Options::new()).unwrap_or_else(|_| methods(&text).remove(0));
        let mut sampler = Sampler::new(&grammar, 1);
        for edges in [20, 40] {
            let graph = sampler.sample(edges).unwrap();
            assert!(graph.edge_count().abs_diff(edges) <= edges / 4, "{graph}\n{text}");
            assert_eq!(grammar.recognize(&graph), Ok(()), "{graph}\n{text}");
        }
    }
}
