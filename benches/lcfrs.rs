//! The parsers for string grammars: `cargo bench --bench lcfrs [FILTER]`.
//!
//! With `HRG_DATA` set, the filter `dutch` prints the median time for a sentence of the Dutch treebank grammar in each
//! band of lengths. `lcfrs_disco_dop.py` prints the same for disco-dop.
#![allow(missing_docs)]

use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, Throughput};
use hrg::dynamic::lcfrs::{Grammar, Options};

hrg::lcfrs_grammar! { grammar cross_lr = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar cross_glr = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar cross_general = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar wrap_glr = "grammars/wrap.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar copy_glr = "grammars/copy.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar copy_general = "grammars/copy.lcfrs"; }

type Run = fn(&[&'static str]) -> bool;

/// Each call makes a new parser, so the times include its allocations.
fn measure(criterion: &mut Criterion, name: &str, sentences: &[Vec<&'static str>], runs: &[(&str, Run)]) {
    let mut group = criterion.benchmark_group(name);
    for sentence in sentences {
        group.throughput(Throughput::Elements(sentence.len() as u64));
        for (label, run) in runs {
            let id = BenchmarkId::new(*label, sentence.len());
            group.bench_function(id, |bencher| bencher.iter(|| assert!(run(black_box(sentence)))));
        }
    }
}

fn cross(length: usize) -> Vec<&'static str> {
    ["a", "b", "a", "b"].into_iter().flat_map(|word| std::iter::repeat_n(word, length / 4)).collect()
}

/// Half of its reductions are made at one position.
fn wrap(length: usize) -> Vec<&'static str> {
    (0..length).map(|index| if index == length / 2 { "b" } else { "a" }).collect()
}

fn copy(length: usize) -> Vec<&'static str> {
    (0..length / 2).map(|index| ["a", "b"][index.count_ones() as usize % 2]).collect::<Vec<_>>().repeat(2)
}

/// The least of a few times, which is the one that the machine disturbed least.
fn least_time(mut run: impl FnMut()) -> Duration {
    let time = |_| {
        let start = Instant::now();
        run();
        start.elapsed()
    };
    (0..5).map(time).min().unwrap_or_default()
}

fn dutch(folder: &Path) {
    let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
    let rules = read("nl.rules");
    let lexicon = read("nl.lex");
    let text = read("nl.sents.txt");
    let load = || Grammar::load_disco_dop(&rules, &lexicon, &Options::new()).unwrap();
    println!("dutch: loading takes {:.1?}", least_time(|| drop(load())));
    let grammar = load();
    let mut parser = grammar.parser();

    // No sentence of the file has 40 tokens. These are the first 300 end to end, with commas for their full stops.
    let mut sentences: Vec<Vec<&str>> = text.lines().take(300).map(|line| line.split(' ').collect()).collect();
    let joined: Vec<&str> = sentences.concat().into_iter().map(|word| if word == "." { "," } else { word }).collect();
    sentences.extend(joined.chunks_exact(39).take(15).map(|chunk| [chunk, &["."]].concat()));

    println!("tokens  sentences  accepted  derive (ms)  two best of the whole forest (ms)");
    for band in [1..=10, 11..=15, 16..=20, 21..=25, 40..=40] {
        let chosen: Vec<_> = sentences.iter().filter(|sentence| band.contains(&sentence.len())).collect();
        let accepted = chosen.iter().filter(|sentence| parser.recognize(sentence).is_ok()).count();
        let mut median = |with_forest: bool| {
            let mut run = |sentence: &[&str]| match with_forest {
                true => drop(black_box(parser.forest(sentence).map(|forest| forest.ranked().take(2).count()))),
                false => drop(black_box(parser.derive(sentence))),
            };
            let mut times: Vec<_> = chosen.iter().map(|sentence| least_time(|| run(sentence))).collect();
            times.sort_unstable();
            times[times.len() / 2].as_secs_f64() * 1e3
        };
        let derive = median(false);
        let forest = median(true);
        println!(
            "{:>2}-{:<4} {:>9} {accepted:>9} {derive:>12.3} {forest:>10.3}",
            band.start(),
            band.end(),
            chosen.len()
        );
    }
}

fn main() {
    let second = Duration::from_secs(1);
    let criterion = Criterion::default().sample_size(10).warm_up_time(second / 4).measurement_time(second);
    let criterion = &mut criterion.configure_from_args();
    let lr: [(_, Run); 3] = [
        ("recognize", |sentence| cross_lr::recognize(sentence).is_ok()),
        ("derive", |sentence| cross_lr::derive(sentence).is_ok()),
        ("parse", |sentence| cross_lr::parse(sentence).is_ok()),
    ];
    measure(criterion, "cross_lr", &[4, 12, 100, 1_000, 100_000, 1_000_000].map(cross), &lr);
    let others: [(_, Run); 2] = [
        ("glr", |sentence| cross_glr::derive(sentence).is_ok()),
        ("general", |sentence| cross_general::derive(sentence).is_ok()),
    ];
    measure(criterion, "cross", &[1_000, 100_000].map(cross), &others);
    let others: [(_, Run); 2] = [
        ("glr", |sentence| copy_glr::derive(sentence).is_ok()),
        ("general", |sentence| copy_general::derive(sentence).is_ok()),
    ];
    measure(
        criterion,
        "wrap",
        &[1_000, 1_000_000].map(wrap),
        &[("glr", |sentence| wrap_glr::derive(sentence).is_ok())],
    );
    measure(criterion, "copy", &[100, 1_000].map(copy), &others);

    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let is_measuring = std::env::args().any(|argument| argument == "--bench");
    match std::env::var_os("HRG_DATA") {
        _ if !is_measuring || filter.is_some_and(|filter| !"dutch".contains(&filter)) => {}
        Some(data) => dutch(&Path::new(&data).join("dutch")),
        None => println!("HRG_DATA is not set, so the Dutch treebank grammar is not measured"),
    }
}
