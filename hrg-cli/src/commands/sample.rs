//! `hrg sample`

use crate::args::Sample;
use crate::failure::{Failure, Status, print, say};
use crate::grammar_file::GrammarFile;
use crate::{graphs, json};

pub fn run(args: &Sample) -> Result<Status, Failure> {
    let file = GrammarFile::read(&args.grammar, args.encoding)?;
    if file.is_for_sentences() {
        return Err("this grammar describes sentences, and only graphs can be sampled".into());
    }
    let grammar = graphs::checked(&file)?;
    let mut sampler = hrg::__private::loading::sampler(&grammar, args.seed);
    let end = if args.graphs.is_some() { ";" } else { "" };
    let mut noted = false;
    for _ in 0..args.graphs.unwrap_or(1) {
        let graph = sampler.sample(args.edges).map_err(|error| error.to_string())?;
        let edges = graph.edge_count();
        if edges.abs_diff(args.edges) > args.edges / 4 + 2 && !std::mem::replace(&mut noted, true) {
            say(format_args!("note: the nearest size that was found is {edges}, not {}", args.edges));
        }
        let open = if args.json {
            let mut line = Vec::new();
            json::line(&mut line, |object| _ = object.field("graph", format_args!("{graph}")).field("edges", edges));
            print(|out| out.write_all(&line))?
        } else {
            print(|out| writeln!(out, "{graph}{end}"))?
        };
        if !open {
            break;
        }
    }
    Ok(Status::Yes)
}
