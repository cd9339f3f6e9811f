//! The figures of `docs/performance.md` that criterion does not give. Name those wanted:
//! `cargo bench --bench figures -- ratios memory`.

#[path = "../support/callgrind.rs"]
mod callgrind;
#[path = "../predictive/floor.rs"]
#[rustfmt::skip]
mod floor;
#[path = "../../tests/support/mod.rs"]
mod support;
#[path = "../predictive/workloads.rs"]
mod workloads;

mod by_hand;
mod memory;
mod speed;
#[rustfmt::skip]
mod values;
mod versus;

use hrg::dynamic::Method;
use hrg_analysis::predictive::{passes, survey};

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let ["once", grammar, edges, job] = arguments[..] {
        return speed::once(grammar, edges.parse().expect("a number of edges"), job);
    }
    for figure in
        if arguments.is_empty() { &["parse", "ratios", "wider", "others", "memory", "dutch"] } else { &arguments[..] }
    {
        match *figure {
            "ratios" => speed::ratios(&workloads::GRAMMARS[..2]),
            "others" => speed::ratios(&workloads::GRAMMARS[2..]),
            "parse" => speed::ratios(&versus::PARSED),
            "wider" => speed::ratios(&versus::RECOGNIZED),
            "instructions" => speed::instructions(&workloads::GRAMMARS),
            "wider-instructions" => speed::instructions(&[&versus::RECOGNIZED[..], &versus::WIDE].concat()),
            "share" => share(),
            "memory" => memory::trees(),
            "dutch" => memory::dutch(),
            "huge" => memory::huge(),
            "reordering" => reordering(),
            _ => eprintln!("there is no figure `{figure}`: see benches/figures/main.rs"),
        }
    }
}

/// How often another order of literals mends a random grammar that fails as written.
fn reordering() {
    for method in [Method::Psr, Method::Ptd] {
        let is_mended = |grammar: &_| {
            let analysis = survey(grammar, Some(method), false);
            analysis.plan.is_some() && !analysis.is_wide
        };
        let texts = (0..).map(|seed| support::random::grammar(&mut support::dice::Seeded(seed)));
        let sound = texts.filter_map(|text| hrg_analysis::Grammar::read(&text).ok().filter(|read| read.1.is_empty()));
        let failing = sound.filter(|(grammar, _)| !passes(grammar, method, true)).take(1000);
        println!("{method}: {} of 1000 mended", failing.filter(|(grammar, _)| is_mended(grammar)).count());
    }
}

/// How many random grammars in the style of everyday jobs pass, without and with the wider analysis.
fn share() {
    const COUNT: usize = 300;
    let texts = (0..).map(|seed| support::random::job(&mut support::dice::Seeded(seed)));
    let sound = texts.filter_map(|text| hrg_analysis::Grammar::read(&text).ok()).take(COUNT);
    let analyses = sound.map(|(grammar, _)| survey(&grammar, None, false));
    let passing: Vec<bool> =
        analyses.filter(|analysis| analysis.plan.is_some()).map(|analysis| analysis.is_wide).collect();
    let narrow = passing.iter().filter(|&&is_wide| !is_wide).count();
    println!("of {COUNT} grammars, {narrow} pass without guards and twins, and {} with them", passing.len());
}
