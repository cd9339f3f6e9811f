//! The text that Graphviz shows for a label.
//!
//! As there, it takes three passes: names such as `\N` are put in, then entities, and then the other escapes.

use super::entities;

/// What Graphviz gives a node that has no label.
pub const DEFAULT: &str = "\\N";

/// The longest entity, with its `;`.
const MAX_ENTITY: usize = 10;

/// What a label belongs to.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    Node(&'a str),
    Edge { tail: &'a str, link: &'a str, head: &'a str },
}

/// Whether the label may differ from what is shown.
#[inline]
pub fn has_escapes(label: &str) -> bool {
    label.bytes().any(|byte| matches!(byte, b'\\' | b'&'))
}

/// The label that is shown as exactly this text.
pub fn literal(text: &str) -> String {
    text.replace('\\', "\\\\").replace('&', "&amp;")
}

/// What is shown, or `None` if that takes more than `most` bytes. `graph` is the name of the graph.
pub fn shown(label: &str, owner: Owner<'_>, graph: &str, most: usize) -> Option<String> {
    let with_names = unescape(label, most, |letter, out| match (letter, owner) {
        ('G', _) => out.push_str(graph),
        ('N', Owner::Node(name)) | ('T', Owner::Edge { tail: name, .. }) | ('H', Owner::Edge { head: name, .. }) => {
            out.push_str(name);
        }
        ('E', Owner::Edge { tail, link, head }) => out.extend([tail, link, head]),
        ('E', Owner::Node(_)) => {}
        _ => out.extend(['\\', letter]),
    })?;
    unescape(&resolve_entities(&with_names), most, |letter, out| {
        out.push(if matches!(letter, 'n' | 'l' | 'r') { '\n' } else { letter });
    })
}

/// Has `escape` write what each backslash and the character after it stand for.
fn unescape(text: &str, most: usize, escape: impl Fn(char, &mut String)) -> Option<String> {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        out.push_str(plain);
        let mut characters = escaped.chars();
        escape(characters.next().unwrap_or('\\'), &mut out);
        rest = characters.as_str();
        if out.len() > most {
            return None;
        }
    }
    Some(out + rest)
}

/// An `&` that begins no entity is itself.
fn resolve_entities(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let entity = piece.split_once(';').filter(|(entity, _)| entity.len() < MAX_ENTITY);
        let resolved = entity.and_then(|(entity, rest)| Some((entities::resolve(entity)?, rest)));
        let (character, rest) = resolved.unwrap_or(('&', piece));
        out.push(character);
        out.push_str(rest);
    }
    out
}
