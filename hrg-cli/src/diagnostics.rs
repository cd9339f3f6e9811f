//! Diagnostics with source excerpts, drawn by the compiler's own renderer.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use hrg_analysis::{Diagnostic, Span};
use hrg_formats::input::Place;

/// A diagnostic with a longer line than this gets no excerpt, which would show little and take long.
const MAX_LINE: usize = 10_000;

/// The diagnostics of one file, with colours, which [`say`](crate::failure::say) removes unless it prints to a terminal.
pub fn render(file: &str, text: &str, list: &[Diagnostic]) -> String {
    list.iter().map(|diagnostic| render_one(file, text, diagnostic) + "\n").collect::<Vec<_>>().join("\n")
}

fn render_one(file: &str, text: &str, diagnostic: &Diagnostic) -> String {
    let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
    let mut marks: Vec<(AnnotationKind, Range<usize>, Option<&str>)> = Vec::new();
    for (span, label) in &diagnostic.labels {
        let kind = if *span == diagnostic.span { AnnotationKind::Primary } else { AnnotationKind::Context };
        marks.push((kind, within(text, *span), Some(label)));
    }
    if diagnostic.labels.iter().all(|(span, _)| *span != diagnostic.span) {
        marks.insert(0, (AnnotationKind::Primary, within(text, diagnostic.span), None));
    }

    // The renderer indexes all the text that it is given, so it gets only the lines concerned.
    let first = marks.iter().map(|mark| mark.1.start).min().unwrap_or(0);
    let last = marks.iter().map(|mark| mark.1.end).max().unwrap_or(0);
    let start = text[..first].rfind('\n').map_or(0, |at| at + 1);
    let excerpt = &text[start..text[last..].find('\n').map_or(text.len(), |length| last + length)];
    let place = |offset: usize| Place::START.after(&text.as_bytes()[..offset]);

    let mut group = Group::with_title(level.primary_title(&diagnostic.message));
    if excerpt.split('\n').all(|line| line.len() <= MAX_LINE) {
        let marks = marks.into_iter().map(|(kind, at, label)| kind.span(at.start - start..at.end - start).label(label));
        group = group
            .element(Snippet::source(excerpt).path(file).line_start(place(start).line as usize).annotations(marks));
    } else {
        let notes = marks.iter().map(|(_, at, label)| format!("{file}:{} {}", place(at.start), label.unwrap_or("")));
        group = group.elements(notes.map(|note| Level::NOTE.with_name("at").message(note)));
    }
    let footers = diagnostic.footers().into_iter().map(|(title, text)| Level::NOTE.with_name(title).message(text));
    Renderer::styled().render(&[group.elements(footers)])
}

/// A span as a range that can slice the text. One at the very end moves to the last line with something on it.
fn within(text: &str, span: Span) -> Range<usize> {
    let floor =
        |at: usize| (0..=at.min(text.trim_end().len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
    floor(span.start)..floor(span.end.max(span.start))
}
