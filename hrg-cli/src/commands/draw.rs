//! `hrg draw`

use std::fs::File;
use std::io::{self, BufWriter, Write};

use crate::args::{BudgetArgs, Draw, GrammarArgs, Medium, MethodArgs, OneInput, Request, Subject};
use crate::engine::{Drawing, Outcome, Text};
use crate::failure::{Failure, Status, print, say};
use crate::formats::{self, Format, Stream};
use crate::grammar_file::{GrammarFile, check_one_stdin};
use crate::input::{self, Item, Malformed, Source};
use crate::picture::{self, Page, Picture};
use crate::{graphs, lcfrs, outcome};

pub fn run(args: &Draw) -> Result<Status, Failure> {
    let (picture, status) = match &args.subject {
        Subject::Rules { grammar, encoding } => {
            let file = GrammarFile::read(grammar, *encoding)?;
            (Some(if file.is_for_sentences() { lcfrs::rules(&file) } else { graphs::rules(&file) }?), Status::Yes)
        }
        Subject::Automaton { grammar, method, encoding } => {
            let file = GrammarFile::read(grammar, *encoding)?;
            let Drawing { picture, ok } = if file.is_for_sentences() {
                lcfrs::automaton(&file, method)
            } else {
                graphs::automaton(&file, method)
            }?;
            (Some(picture), if ok { Status::Yes } else { Status::No })
        }
        Subject::Graph { input, grammar: None, .. } => {
            let read = |text: Text<'_>| formats::read_graph(text.text, text.format, text.top);
            (Some(picture::graph(&with_item(input, Format::Text, read)?, None)), Status::Yes)
        }
        Subject::Graph { input, grammar: Some(path), grammar_format, method, budget } => {
            let grammar = GrammarArgs { grammar: path.clone(), grammar_format: *grammar_format };
            let draw =
                |outcome: &Outcome<'_>| Some(picture::graph(outcome.input.graph(), outcome.answer.as_ref().err()));
            parsed(&grammar, input, method, *budget, draw)?
        }
        Subject::Derivation { grammar, input, method, budget } => parsed(grammar, input, method, *budget, |outcome| {
            Some(picture::derivation(outcome.answer.as_ref().ok()?.derivations.first()?, outcome.input))
        })?,
    };
    if let Some(picture) = picture {
        write(&picture, args)?;
    }
    Ok(status)
}

/// Parses one input and draws the outcome. The reason for a rejection also goes to standard error.
fn parsed(
    grammar: &GrammarArgs,
    input: &OneInput,
    method: &MethodArgs,
    budget: BudgetArgs,
    draw: impl Fn(&Outcome<'_>) -> Option<Picture>,
) -> Result<(Option<Picture>, Status), Failure> {
    check_one_stdin([grammar.grammar.as_path(), &input.input])?;
    let file = GrammarFile::read(grammar, input.reading.encoding)?;
    let engine = super::load::engine(&file, method, Request { budget, ..Request::default() }, input.reading)?;
    let mut result = (None, Status::Trouble);
    with_item(input, engine.format(), |text| {
        engine.worker().parse(text, &mut |outcome| {
            result = (draw(&outcome), super::parse::status(&outcome));
            if let Err(error) = &outcome.answer {
                let verdict = if error.is_rejection() { "rejected" } else { "undecided" };
                say(format_args!("{verdict}: {error}{}", outcome::advice(error)));
            }
        })
    })?;
    Ok(result)
}

/// Hands `read` the graph or sentence that the arguments choose.
fn with_item<T>(
    args: &OneInput,
    likely: Format,
    read: impl FnOnce(Text<'_>) -> Result<T, Malformed>,
) -> Result<T, Failure> {
    let file = input::file_name(&args.input);
    let (item, format) = choose(args, likely, &file).map_err(|error| format!("cannot read {file}: {error}"))?;
    let result = item.text().and_then(|text| read(Text { text, format, top: args.reading.top }));
    result.map_err(|Malformed { offset, message }| format!("{file}:{}: {message}", item.place_of(offset)).into())
}

fn choose(args: &OneInput, likely: Format, file: &str) -> io::Result<(Item, Format)> {
    let mut stream = Stream::new(Source::open(&args.input, args.reading.encoding.named)?, args.reading.format, likely)?;
    let wanted = args.nth.map_or(1, usize::from);
    let mut count = 0;
    while let Some(item) = stream.next(&mut || ())? {
        count += 1;
        if count == wanted {
            if args.nth.is_none()
                && let Some(second) = stream.next(&mut || ())?
            {
                say(format_args!(
                    "note: more follows at {file}:{}; the first is drawn, and --nth chooses another",
                    second.place
                ));
            }
            return Ok((item, stream.format));
        }
    }
    Err(io::Error::other(format!("--nth is {wanted}, but it holds only {count}")))
}

fn write(picture: &Picture, args: &Draw) -> Result<(), Failure> {
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let extension = path.and_then(|path| path.extension()).map(|extension| extension.to_string_lossy().to_lowercase());
    let medium = match (args.to, extension.as_deref()) {
        (Some(medium), _) => medium,
        (None, Some("svg")) => Medium::Svg,
        (None, Some(other @ ("png" | "pdf" | "jpg" | "jpeg"))) => {
            return Err(
                format!("hrg writes DOT and SVG; for this kind of file, pipe its DOT into `dot -T{other}`").into()
            );
        }
        (None, _) => Medium::Dot,
    };
    let page = (medium == Medium::Svg).then(|| Page::new(picture)).transpose();
    let page = page.map_err(|limit| format!("the picture is too large for SVG: {limit}; DOT has no limit"))?;
    let write = |out: &mut dyn Write| match &page {
        Some(page) => page.write(out),
        None => picture::write_dot(picture, out),
    };
    let Some(path) = path else { return print(write).map(drop) };
    let to_file = File::create(path).map(BufWriter::new).and_then(|mut out| write(&mut out).and_then(|()| out.flush()));
    to_file.map_err(|error| format!("cannot write {}: {error}", path.display()).into())
}
