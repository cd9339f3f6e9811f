//! The figures of `docs/performance.md` that criterion does not give. Name those wanted:
//! `cargo bench --bench figures -- ratios memory`.

#[path = "../predictive/floor.rs"]
#[rustfmt::skip]
mod floor;
#[path = "../../tests/support/mod.rs"]
mod support;
#[path = "../predictive/workloads.rs"]
mod workloads;

mod memory;
mod speed;

use hrg::dynamic::Method;
use hrg_analysis::predictive::passes;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    if let ["once", grammar, edges, job] = arguments[..] {
        return speed::once(grammar, edges.parse().expect("a number of edges"), job);
    }
    for figure in if arguments.is_empty() { &["ratios", "others", "memory", "dutch"] } else { &arguments[..] } {
        match *figure {
            "ratios" => speed::ratios(&workloads::GRAMMARS[..2]),
            "others" => speed::ratios(&workloads::GRAMMARS[2..]),
            "instructions" => speed::instructions(),
            "memory" => memory::trees(),
            "dutch" => memory::dutch(),
            "huge" => memory::huge(),
            "reordering" => reordering(),
            _ => {
                eprintln!("there are ratios, others, instructions, memory, dutch, huge and reordering, but no {figure}")
            }
        }
    }
}

/// How often another order of literals mends a random grammar that fails as written.
fn reordering() {
    for method in [Method::Psr, Method::Ptd] {
        let texts = (0..).map(|seed| support::random::grammar(&mut support::dice::Seeded(seed)));
        let sound = texts.filter_map(|text| hrg_analysis::Grammar::read(&text).ok().filter(|read| read.1.is_empty()));
        let failing = sound.filter(|(grammar, _)| !passes(grammar, method, true)).take(1000);
        println!("{method}: {} of 1000 mended", failing.filter(|(grammar, _)| passes(grammar, method, false)).count());
    }
}
