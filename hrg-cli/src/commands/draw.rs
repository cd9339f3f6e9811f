//! `hrg draw`

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

use hrg::dynamic::Graph;
use hrg_formats::{Document, Format};

use crate::args::{Boxes, BudgetArgs, Draw, GrammarArgs, Medium, MethodArgs, OneInput, Request, Subject};
use crate::engine::{Drawing, Outcome};
use crate::failure::{Failure, Status, print, say};
use crate::grammar_file::{GrammarFile, check_one_stdin};
use crate::graphs::Search;
use crate::input::{self, Fault, Unit};
use crate::picture::{self, Page, Parts, Picture, Roots, Sheet};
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
        Subject::Graph { input, grammar, method, budget } => match grammar.given() {
            Some(grammar) => parsed(&read(&grammar, input)?, input, method, *budget, |outcome, document| {
                let error = outcome.answer.as_ref().err();
                Some(picture::graph(Sheet { error, ..Sheet::new(outcome.input.graph(), document) }))
            })?,
            None => {
                let draw = |unit: Unit<'_>| picture::graph(Sheet::new(&Graph::from(unit.graph()), unit.document()));
                (Some(with_chosen(input, Some(Format::Text), draw)?), Status::Yes)
            }
        },
        Subject::Derivation { grammar, input, method, budget } => {
            parsed(&read(grammar, input)?, input, method, *budget, |outcome, _| {
                Some(picture::derivation(outcome.answer.as_ref().ok()?.derivations.first()?, outcome.input))
            })?
        }
        Subject::Parts { grammar, input, boxes, method, budget } => {
            let file = read(grammar, input)?;
            graphs::check_boxes(&file, boxes)?;
            parsed(&file, input, method, *budget, |outcome, document| {
                let graph = outcome.input.graph();
                let derivations = outcome.answer.iter().flat_map(|answer| answer.derivations.first());
                let parts = Parts::new(graph, derivations, Roots::Whole, &boxes.only);
                let error = outcome.answer.as_ref().err();
                Some(picture::graph(Sheet { graph, document, error, parts, fold: boxes.fold }))
            })?
        }
        Subject::Matches { grammar, input, boxes, search } => {
            let file = read(grammar, input)?;
            graphs::check_boxes(&file, boxes)?;
            let search = Search::new(&file, search, &input.reading)?;
            with_chosen(input, Some(search.format()), |unit| matches(&search, unit.graph(), boxes))?
        }
    };
    if let Some(picture) = picture {
        write(&picture, args)?;
    }
    Ok(status)
}

fn matches(search: &Search, document: &Document, boxes: &Boxes) -> (Option<Picture>, Status) {
    let graph = search.graph(document);
    let found = search.finder().find(&graph);
    if let Err(error) = &found {
        say(format_args!("undecided: {error}{}", outcome::advice(error)));
    }
    let derivations = found.iter().flatten().map(|each| &each.derivation);
    let parts = Parts::new(&graph, derivations, Roots::Matches, &boxes.only);
    let sheet = Sheet { graph: &graph, document: Some(document), error: found.as_ref().err(), parts, fold: boxes.fold };
    (Some(picture::graph(sheet)), super::find::status(&found))
}

fn read(grammar: &GrammarArgs, input: &OneInput) -> Result<GrammarFile, Failure> {
    check_one_stdin([grammar.grammar.as_path(), &input.input])?;
    GrammarFile::read(grammar, input.reading.encoding)
}

/// Parses one input and draws the outcome. The reason for a rejection also goes to standard error.
fn parsed(
    file: &GrammarFile,
    input: &OneInput,
    method: &MethodArgs,
    budget: BudgetArgs,
    draw: impl Fn(&Outcome<'_>, Option<&Document>) -> Option<Picture>,
) -> Result<(Option<Picture>, Status), Failure> {
    let engine = super::load::engine(file, method, Request { budget, ..Request::default() }, &input.reading)?;
    let mut result = (None, Status::Trouble);
    with_chosen(input, engine.format(), |unit| {
        engine.worker().parse(unit, &mut |outcome| {
            result = (draw(&outcome, unit.document()), super::parse::status(&outcome));
            if let Err(error) = &outcome.answer {
                let verdict = if error.is_rejection() { "rejected" } else { "undecided" };
                say(format_args!("{verdict}: {error}{}", outcome::advice(error)));
            }
        })
    })?;
    Ok(result)
}

/// Hands `read` the graph or sentence that the arguments choose.
fn with_chosen<T>(args: &OneInput, likely: Option<Format>, mut read: impl FnMut(Unit<'_>) -> T) -> Result<T, Failure> {
    let file = Arc::<str>::from(input::file_name(&args.input));
    let unreadable = |error: io::Error| format!("cannot read {file}: {error}");
    let note_more = |place: String| {
        say(format_args!("note: more follows at {file}:{place}; the first is drawn, and --nth chooses another"))
    };
    let mut stream = input::open(&args.input, &args.reading, likely).map_err(unreadable)?;
    let wanted = args.nth.map_or(1, usize::from);
    let mut count = 0;
    let mut chosen = None;
    while count < wanted {
        let too_few = || format!("cannot read {file}: --nth is {wanted}, but it holds only {count}");
        let item = stream.next(&mut || ()).map_err(unreadable)?.ok_or_else(too_few)?;
        input::read(item, &file, stream.format(), &args.reading.meaning(), |origin, unit| {
            count += 1;
            if count == wanted {
                unit.iter().flat_map(|unit| unit.warnings()).for_each(say);
                chosen =
                    Some(unit.map(&mut read).map_err(|Fault { place, message }| format!("{file}:{place}: {message}")));
            } else if count == 2 && args.nth.is_none() {
                note_more(origin.line.to_string());
            }
        });
    }
    if args.nth.is_none()
        && count == 1
        && let Some(second) = stream.next(&mut || ()).map_err(unreadable)?
    {
        note_more(second.place.to_string());
    }
    Ok(chosen.expect("the count has passed the wanted one")?)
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
