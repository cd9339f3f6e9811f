//! `hrg find`

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use hrg::dynamic::Graph;
use hrg::{Match, NodeId, ParseError};
use hrg_formats::Format;
use hrg_runtime::Input;
use hrg_runtime::derivation::info;
use hrg_runtime::error::counted;
use hrg_runtime::input::{show_node, write_literal};

use crate::args::Find;
use crate::failure::{Failure, Status, say};
use crate::grammar_file::{GrammarFile, check_one_stdin};
use crate::graphs::Search;
use crate::input::{Fault, Origin};
use crate::pipeline::{self, Handler, Task};
use crate::{json, outcome};

/// A line names so many of a match's inner nodes.
const SHOWN_NODES: usize = 12;

type Found<'g> = Result<Vec<Match<'g, usize>>, ParseError>;

pub fn run(args: Find) -> Result<Status, Failure> {
    check_one_stdin(args.files.inputs.iter().chain([&args.grammar.grammar]).map(PathBuf::as_path))?;
    let file = GrammarFile::read(&args.grammar, args.files.reading.encoding)?;
    let search = Search::new(&file, &args.search, &args.files.reading)?;
    let matches = Arc::new(AtomicUsize::new(0));
    let tally = pipeline::run(args.files, Finding { search, json: args.json, matches: matches.clone() })?;
    if !tally.cut_short {
        let graphs = counted(tally.total() as usize, "graph");
        let matches = matches_in_words(matches.load(Ordering::Relaxed));
        say(format_args!("{graphs}: {} with a match, {matches} in all{}", tally.accepted, tally.troubles()));
    }
    Ok(match tally.status() {
        Status::Trouble => Status::Trouble,
        _ if tally.accepted > 0 => Status::Yes,
        _ => Status::No,
    })
}

/// The exit status that one graph calls for.
pub fn status(found: &Found<'_>) -> Status {
    match found.as_deref() {
        Ok([]) => Status::No,
        Ok(_) => Status::Yes,
        Err(_) => Status::Trouble,
    }
}

fn matches_in_words(count: usize) -> String {
    format!("{count} {}", if count == 1 { "match" } else { "matches" })
}

struct Finding {
    search: Search,
    json: bool,
    matches: Arc<AtomicUsize>,
}

impl Task for Finding {
    fn format(&self) -> Option<Format> {
        Some(self.search.format())
    }

    fn handler(&self) -> Handler<'_> {
        let mut finder = self.search.finder();
        let write = if self.json { write_json } else { write_text };
        Box::new(move |input, origin, out| {
            let graph = self.search.graph(input.graph());
            let found = finder.find(&graph);
            self.matches.fetch_add(found.as_ref().map_or(0, Vec::len), Ordering::Relaxed);
            write(out, origin, &graph, &found);
            status(&found)
        })
    }

    fn malformed(&self, origin: Origin<'_>, fault: Fault<'_>, out: &mut Vec<u8>) {
        if self.json {
            json::line(out, |object| outcome::malformed_fields(object.list("matches", [0; 0]), origin, fault));
        }
    }
}

fn write_text(out: &mut Vec<u8>, Origin { file, line, .. }: Origin<'_>, graph: &Graph, found: &Found<'_>) {
    // Writing to memory cannot fail.
    let _ = match found {
        Ok(matches) => writeln!(out, "{file}:{line}: {}", matches_in_words(matches.len())),
        Err(error) => writeln!(out, "{file}:{line}: undecided: {error}{}", outcome::advice(error)),
    };
    for each in found.iter().flatten() {
        let _ = writeln!(out, "  {}", summary(graph, each));
    }
}

/// Such as `Block(a, z): 7 edges, through b c d`.
fn summary(graph: &Graph, found: &Match<'_, usize>) -> String {
    let name = |node: &NodeId| show_node(graph, node.index() as u32).to_string();
    let root = found.derivation.root();
    let (own, inner) = found.nodes.split_at(info(root).arity as usize);
    let mut text = String::new();
    let _ = write_literal(&mut text, &info(root).symbol, own.iter().map(name));
    text += &format!(": {}", counted(found.edges.len(), "edge"));
    if !inner.is_empty() {
        text += &format!(", through {}", inner.iter().take(SHOWN_NODES).map(name).collect::<Vec<_>>().join(" "));
    }
    if inner.len() > SHOWN_NODES {
        text += &format!(" and {} more", inner.len() - SHOWN_NODES);
    }
    text
}

fn write_json(out: &mut Vec<u8>, origin: Origin<'_>, graph: &Graph, found: &Found<'_>) {
    json::line(out, |object| {
        object.objects("matches", found.iter().flatten(), |object, each| {
            object.list("nodes", each.nodes.iter().map(|node| Input::node_name(graph, node.index() as u32)));
            object.list("edges", each.edges.iter().map(|edge| edge.index()));
            outcome::steps(object.key("derivation"), &each.derivation, graph);
        });
        if let Err(error) = found {
            outcome::error_object(object.key("error"), error, graph, &[]);
        }
        outcome::origin_fields(object, origin);
    });
}
