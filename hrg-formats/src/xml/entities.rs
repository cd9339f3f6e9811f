//! References such as `&amp;`, and the entities that a document declares for itself. No other file is ever loaded.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::input::{Malformed, excerpt};

/// How many bytes the declared entities may add to a document, beyond its own length.
const MAX_EXPANSION: usize = 1 << 20;

/// How deep entities may refer to one another.
const MAX_NESTING: usize = 16;

const PREDEFINED: [(&str, char); 5] = [("lt", '<'), ("gt", '>'), ("amp", '&'), ("apos", '\''), ("quot", '"')];

pub struct Entities<'t> {
    /// The text of each. One that names another file has none.
    declared: HashMap<&'t str, Option<&'t str>>,
    allowance: usize,
}

impl<'t> Entities<'t> {
    pub fn new(document: &str) -> Entities<'t> {
        Entities { declared: HashMap::new(), allowance: MAX_EXPANSION + document.len() }
    }

    /// Notes the general entities of a `<!DOCTYPE …>`.
    pub fn declare(&mut self, mut rest: &'t str) {
        while let Some(start) = rest.find(['<', '"', '\'']) {
            rest = &rest[start..];
            let after = |end: &str| rest[1..].split_once(end).map_or("", |(_, after)| after);
            rest = match rest
                .strip_prefix("<!ENTITY")
                .and_then(|text| text.trim_start().split_once(char::is_whitespace))
            {
                Some((name, definition)) => {
                    let definition = definition.trim_start();
                    let quote = definition.chars().next().filter(|c| matches!(c, '"' | '\''));
                    let text = quote.and_then(|quote| definition.split(quote).nth(1));
                    self.declared.entry(name).or_insert(text);
                    definition
                }
                None if rest.starts_with("<!--") => after("-->"),
                None if rest.starts_with('<') => &rest[1..],
                None => after(&rest[..1]),
            };
        }
    }

    /// The value of an attribute, in which line ends and tabs are blanks.
    pub fn attribute(&mut self, written: &'t str, offset: usize) -> Result<Cow<'t, str>, Malformed> {
        if !written.bytes().any(|byte| matches!(byte, b'&' | b'<' | b'\n' | b'\t')) {
            return Ok(written.into());
        }
        self.text(&written.replace(['\n', '\t'], " "), offset).map(Cow::Owned)
    }

    /// A text with what its references stand for.
    pub fn text(&mut self, written: &str, offset: usize) -> Result<String, Malformed> {
        let mut text = String::new();
        self.expand(written, 0, &mut text).map_err(|(at, message)| Malformed::new(offset + at, message))?;
        Ok(text)
    }

    /// The error has an offset in `written`.
    fn expand(&mut self, written: &str, depth: usize, out: &mut String) -> Result<(), (usize, String)> {
        let mut done = 0;
        while let Some(length) = written[done..].find(['&', '<']) {
            let at = done + length;
            out.push_str(&written[done..at]);
            let name = written[at + 1..].split_once(';').map(|(name, _)| name);
            let name = name.filter(|name| !name.is_empty() && !name.contains(char::is_whitespace));
            let name = match (&written[at..=at], name) {
                ("&", Some(name)) => name,
                ("&", None) => return Err((at, "this `&` begins no reference; write `&amp;`".into())),
                _ if depth > 0 => return Err((at, "an entity with markup in it is not read".into())),
                _ => return Err((at, "a value has a `<`; write `&lt;`".into())),
            };
            self.reference(name, depth, out).map_err(|message| (at, message))?;
            done = at + name.len() + "&;".len();
        }
        out.push_str(&written[done..]);
        Ok(())
    }

    fn reference(&mut self, name: &str, depth: usize, out: &mut String) -> Result<(), String> {
        let shown = || format!("`&{};`", excerpt(name));
        if let Some(number) = name.strip_prefix('#') {
            let code =
                number.strip_prefix('x').map_or_else(|| number.parse(), |digits| u32::from_str_radix(digits, 16));
            let character = code.ok().filter(|&code| code > 0).and_then(char::from_u32);
            out.push(character.ok_or_else(|| format!("{} is no character", shown()))?);
            return Ok(());
        }
        if let Some(&(_, character)) = PREDEFINED.iter().find(|(known, _)| *known == name) {
            out.push(character);
            return Ok(());
        }
        let text = *self.declared.get(name).ok_or_else(|| format!("the entity {} is not declared", shown()))?;
        let text = text.ok_or_else(|| format!("{} is an outside entity, and those are never loaded", shown()))?;
        if depth == MAX_NESTING {
            return Err(format!("entities refer to one another more deeply than the limit of {MAX_NESTING}"));
        }
        let exceeded = || format!("entities expand this file by more than the limit of {} MiB", MAX_EXPANSION >> 20);
        self.allowance = self.allowance.checked_sub(text.len()).ok_or_else(exceeded)?;
        self.expand(text, depth + 1, out).map_err(|(_, message)| message)
    }
}
