//! What `hrg parse` prints about one input, for people or as JSON.

use std::collections::VecDeque;
use std::io::Write;

use hashbrown::HashMap;
use hrg::{Derivation, ErrorKind, ParseError};
use hrg_formats::Element;
use hrg_runtime::Input;
use hrg_runtime::derivation::{info, shared_node};

use crate::args::Request;
use crate::engine::{Answer, Outcome};
use crate::input::{Fault, Origin};
use crate::json::{self, Object};
use crate::parsed::Parsed;

/// The cure for a spent budget.
pub fn advice(error: &ParseError) -> &'static str {
    if error.kind() == ErrorKind::BudgetExceeded { " (see --budget and --budget-memory)" } else { "" }
}

pub fn write_text(out: &mut Vec<u8>, Origin { file, line, .. }: Origin<'_>, outcome: &Outcome<'_>, request: Request) {
    // Writing to memory cannot fail.
    let _ = match &outcome.answer {
        Ok(Answer { count: Some(count), .. }) => match count.as_str() {
            "1" => writeln!(out, "{file}:{line}: accepted, 1 derivation"),
            "infinite" => writeln!(out, "{file}:{line}: accepted, infinitely many derivations"),
            _ => writeln!(out, "{file}:{line}: accepted, {count} derivations"),
        },
        Ok(_) => writeln!(out, "{file}:{line}: accepted"),
        Err(error) if error.is_rejection() => writeln!(out, "{file}:{line}: rejected: {error}"),
        Err(error) => writeln!(out, "{file}:{line}: undecided: {error}{}", advice(error)),
    };
    for element in &outcome.concerned {
        indent(out, &element.error(element).to_string());
    }
    if let Some(moves) = &outcome.trace {
        moves.iter().for_each(|text| indent(out, text));
        out.push(b'\n');
    }
    let Ok(answer) = &outcome.answer else { return };
    for rank in 0..answer.derivations.len().max(answer.log_weights.len()) {
        if let Some(&log_weight) = answer.log_weights.get(rank) {
            indent(out, &format!("#{}: weight {}, log {log_weight:.6}", rank + 1, weight(log_weight)));
        }
        if let Some(derivation) = answer.derivations.get(rank).filter(|_| !request.brief) {
            indent(out, &outcome.input.describe(derivation));
        }
    }
}

fn indent(out: &mut Vec<u8>, text: &str) {
    for line in text.lines() {
        out.extend_from_slice(b"  ");
        out.extend_from_slice(line.as_bytes());
        out.push(b'\n');
    }
}

/// A weight to six digits. It may be far too small for a float.
fn weight(log_weight: f64) -> String {
    let rounded = |value: f64| format!("{value:.5e}").parse().unwrap_or(value);
    let decimal = log_weight / std::f64::consts::LN_10;
    if decimal.abs() < 5.0 || !decimal.is_finite() {
        return rounded(log_weight.exp()).to_string();
    }
    let exponent = (decimal + 1e-7).floor();
    format!("{}e{exponent}", rounded(10f64.powf(decimal - exponent)))
}

pub fn write_json(out: &mut Vec<u8>, origin: Origin<'_>, outcome: &Outcome<'_>, request: Request) {
    json::line(out, |object| {
        object.field("accepted", outcome.answer.is_ok());
        match &outcome.answer {
            Ok(answer) => answer_fields(object, answer, outcome.input, request),
            Err(error) => error_fields(object, error, outcome, request),
        }
        if let Some(moves) = &outcome.trace {
            object.list("trace", moves);
        }
        origin_fields(object, origin);
    });
}

pub fn origin_fields(object: &mut Object<'_>, origin: Origin<'_>) {
    object.field("file", origin.file).field("line", origin.line).field("name", origin.name);
}

pub fn malformed_fields(object: &mut Object<'_>, origin: Origin<'_>, Fault { place, message }: Fault<'_>) {
    Object::new(object.key("error"))
        .field("kind", "malformed")
        .field("rejection", false)
        .field("message", format!("line {}, column {}: {message}", place.line, place.column))
        .field("line", place.line)
        .field("column", place.column);
    origin_fields(object, origin);
}

fn answer_fields(object: &mut Object<'_>, answer: &Answer<'_>, input: &dyn Parsed, request: Request) {
    if let [best, others @ ..] = &answer.derivations[..]
        && !request.brief
    {
        steps(object.key("derivation"), best, input);
        input.derivation_fields(best, object);
        if request.best.is_some() {
            json::array(object.key("runners_up"), others, |out, other| steps(out, other, input));
        }
    }
    if request.best.is_some() {
        object.list("log_weights", &answer.log_weights);
    }
    if let Some(count) = &answer.count {
        object.field("derivations", count);
    }
}

pub fn error_object(out: &mut Vec<u8>, error: &ParseError, graph: &dyn Input, concerned: &[Element<'_>]) {
    let mut inner = Object::new(out);
    inner.field("kind", kind_name(error.kind())).field("rejection", error.is_rejection());
    inner.field("message", format_args!("{error}"));
    inner.list("nodes", error.nodes().iter().map(|node| graph.node_name(node.index() as u32)));
    inner.list("edges", error.edges().iter().map(|edge| edge.index()));
    if let Some(position) = error.position() {
        inner.field("position", position);
    }
    if !concerned.is_empty() {
        inner.objects("places", concerned, |object, element| {
            object.field("line", element.line()).field("column", element.column()).field("label", element.label());
            object.list("nodes", element.nodes()).field("name", element.attribute("name"));
        });
    }
}

fn error_fields(object: &mut Object<'_>, error: &ParseError, outcome: &Outcome<'_>, request: Request) {
    error_object(object.key("error"), error, outcome.input.graph(), &outcome.concerned);
    // Where the parser gave up, nothing is known about the derivations.
    if error.is_rejection() && request.best.is_some() {
        object.list("log_weights", [0.0; 0]);
    }
    if error.is_rejection() && request.count {
        object.field("derivations", "0");
    }
}

/// `MissingEdge` as `missing_edge`.
fn kind_name(kind: ErrorKind) -> String {
    let mut name = String::new();
    for letter in format!("{kind:?}").chars() {
        name.extend((letter.is_ascii_uppercase() && !name.is_empty()).then_some('_'));
        name.push(letter.to_ascii_lowercase());
    }
    name
}

/// The steps as a flat list, breadth first, so that each knows the numbers of its children when it is written. A shared
/// part stands once, under the number that it got when it was first referred to.
pub fn steps(out: &mut Vec<u8>, derivation: &Derivation<'_, usize>, input: &dyn Parsed) {
    let mut waiting = VecDeque::from([derivation.root()]);
    let mut next_number = 1_usize;
    let mut shared_numbers = HashMap::new();
    let mut children = Vec::new();
    out.push(b'[');
    while let Some(step) = waiting.pop_front() {
        for child in step.children() {
            let number =
                shared_node(child).map_or(next_number, |node| *shared_numbers.entry(node).or_insert(next_number));
            children.push(number);
            if number == next_number {
                waiting.push_back(child);
                next_number += 1;
            }
        }
        let mut object = Object::new(out);
        object.field("rule", step.name()).field("symbol", &info(step).symbol);
        input.step_fields(step, &mut object);
        object.list("children", children.drain(..));
        drop(object);
        out.extend((!waiting.is_empty()).then_some(b','));
    }
    out.push(b']');
}

#[cfg(test)]
mod tests {
    #[test]
    fn weights_keep_six_digits_at_any_size() {
        let shown = [0.24f64.ln(), 0.0, 9.408e-21f64.ln(), -1000.0 * 10f64.ln(), f64::NEG_INFINITY].map(super::weight);
        assert_eq!(shown, ["0.24", "1", "9.408e-21", "1e-1000", "0"]);
    }
}
