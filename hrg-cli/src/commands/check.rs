//! `hrg check`

use crate::args::Check;
use crate::engine::Verdict;
use crate::failure::{Failure, Status, print, say};
use crate::grammar_file::GrammarFile;
use crate::{graphs, json, lcfrs};

pub fn run(args: &Check) -> Result<Status, Failure> {
    let file = GrammarFile::read(&args.grammar, args.encoding)?;
    let verdict = if file.is_for_sentences() { lcfrs::check(&file, args) } else { graphs::check(&file, args) }?;
    if !verdict.rendered.is_empty() {
        say(&verdict.rendered);
    }
    let text = if args.json { to_json(&verdict) } else { to_text(&verdict).into_bytes() };
    print(|out| out.write_all(&text))?;
    Ok(if verdict.ok { Status::Yes } else { Status::No })
}

fn to_text(verdict: &Verdict) -> String {
    let mut text = verdict.states.clone();
    for (method, finding) in &verdict.methods {
        text += &format!("{:<9}{finding}\n", format!("{method}:"));
    }
    match (&verdict.parser, verdict.ok) {
        (Some(parser), true) => text + &format!("The grammar passes, with {parser}.\n"),
        _ => text + "The grammar does not pass.\n",
    }
}

fn to_json(verdict: &Verdict) -> Vec<u8> {
    let mut text = Vec::new();
    json::line(&mut text, |object| {
        object.field("ok", verdict.ok).field("parser", &verdict.parser);
        if let Some(counts) = &verdict.automaton {
            object.field("states", counts.states).field("items", counts.items);
            object.field("transitions", counts.transitions).field("conflicts", counts.conflicts);
            object.list("start_nodes", &counts.start_nodes);
        }
    });
    text
}
