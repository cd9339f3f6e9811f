//! The elements and texts of an XML document. quick-xml finds them, and this adds the checks that it leaves out.
//!
//! A fault in the nesting of tags ends the document. Any other is only noted, so that it costs no more than its graph.

use std::borrow::Cow;

use quick_xml::events::attributes::{AttrError, Attributes};
use quick_xml::events::{BytesStart, Event as Markup};

use super::entities::Entities;
use super::namespaces::{Namespaces, bound_prefix};
use crate::input::{Malformed, Mended, excerpt};

/// How deep elements may nest.
const MAX_DEPTH: usize = 10_000;

/// How many attributes an element may have. Each is compared with all before it.
const MAX_ATTRIBUTES: usize = 1_000;

pub enum Event<'t> {
    Open(Tag<'t>),
    /// A piece of text. One text may come in several.
    Text(Cow<'t, str>),
    Close,
}

/// The start of an element.
pub struct Tag<'t> {
    /// Its name without the prefix.
    pub name: &'t str,
    /// Whether it is in the namespace of the root.
    pub is_own: bool,
    /// With their prefixes, and without those that bind one.
    pub attributes: Vec<(&'t str, Cow<'t, str>)>,
    pub offset: usize,
}

impl<'t> Tag<'t> {
    pub fn attribute(&self, name: &str) -> Option<&Cow<'t, str>> {
        self.attributes.iter().find(|(other, _)| *other == name).map(|(_, value)| value)
    }

    /// An attribute that must be there.
    pub fn required(&self, name: &str) -> Result<Cow<'t, str>, Malformed> {
        let lacking = || Malformed::new(self.offset, format!("this `{}` has no `{name}`", self.name));
        self.attribute(name).cloned().ok_or_else(lacking)
    }
}

pub struct Cursor<'t> {
    document: &'t Mended<'t>,
    reader: quick_xml::Reader<&'t [u8]>,
    entities: Entities<'t>,
    namespaces: Namespaces<'t>,
    /// The name, with its prefix, and the offset of each open element.
    open: Vec<(&'t str, usize)>,
    has_root: bool,
    /// The first fault since this was last taken.
    pub fault: Option<Malformed>,
}

impl<'t> Cursor<'t> {
    pub fn new(document: &'t Mended<'t>) -> Cursor<'t> {
        let mut reader = quick_xml::Reader::from_str(document.text);
        let config = reader.config_mut();
        config.expand_empty_elements = true;
        // These are checked here, for the sake of the messages and of going on.
        config.allow_dangling_amp = true;
        config.allow_unmatched_ends = true;
        config.check_end_names = false;
        let entities = Entities::new(document.text);
        Cursor {
            document,
            reader,
            entities,
            namespaces: Namespaces::default(),
            open: Vec::new(),
            has_root: false,
            fault: None,
        }
    }

    /// The next event, or `None` at the end. Nothing follows an error.
    pub fn next(&mut self) -> Result<Option<Event<'t>>, Malformed> {
        loop {
            let start = self.reader.buffer_position() as usize;
            let markup = self.reader.read_event().map_err(|error| {
                let cause = error.to_string().replace("syntax error: ", "").replace("ill-formed document: ", "");
                Malformed::new(self.reader.error_position() as usize, format!("this is not XML: {cause}"))
            })?;
            let extent = start..self.reader.buffer_position() as usize;
            let written = self.document.text.get(extent.clone()).unwrap_or_default();
            self.note(self.document.fault_in(extent));
            return Ok(Some(match markup {
                Markup::Start(tag) | Markup::Empty(tag) => Event::Open(self.open(&tag, start)?),
                Markup::End(tag) => self.close(tag.name().0, start)?,
                Markup::Text(_) | Markup::GeneralRef(_) | Markup::CData(_) if self.open.is_empty() => {
                    let stray = written.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{FEFF}');
                    if stray.is_empty() {
                        continue;
                    }
                    let offset = start + written.len() - stray.len();
                    return Err(Malformed::expected(offset, "no text outside of the root element", stray.trim_end()));
                }
                Markup::Text(_) if !written.contains('&') => Event::Text(written.into()),
                Markup::Text(_) | Markup::GeneralRef(_) => {
                    let text = self.entities.text(written, start);
                    Event::Text(self.or_note(text).into())
                }
                Markup::CData(text) => Event::Text(text.into_inner()),
                Markup::DocType(_) => {
                    self.entities.declare(written);
                    continue;
                }
                Markup::Comment(_) | Markup::Decl(_) | Markup::PI(_) => continue,
                Markup::Eof => return self.end().map(|()| None),
            }));
        }
    }

    fn open(&mut self, tag: &BytesStart<'_>, offset: usize) -> Result<Tag<'t>, Malformed> {
        let inside = offset + "<".len();
        let content = self.document.text.get(inside..inside + tag.len()).unwrap_or_default();
        let full_name = content.get(..tag.name().0.len()).unwrap_or_default();
        if !is_name(full_name) {
            return Err(Malformed::new(offset, "this `<` begins no element; write `&lt;`"));
        }
        if self.open.is_empty() && std::mem::replace(&mut self.has_root, true) {
            return Err(Malformed::new(offset, "a second root element begins here, but XML has only one"));
        }
        if self.open.len() == MAX_DEPTH {
            return Err(Malformed::new(offset, format!("elements nest more deeply than the limit of {MAX_DEPTH}")));
        }
        self.open.push((full_name, offset));
        let mut attributes = self.attributes(content, full_name.len(), inside);
        let (prefix, name) = full_name.split_once(':').unwrap_or(("", full_name));
        let is_own = self.namespaces.enter(self.open.len(), prefix, &attributes);
        let unbound = || Malformed::new(offset, format!("the prefix `{}` has no `xmlns`", excerpt(prefix)));
        let is_own = self.or_note(is_own.ok_or_else(unbound));
        attributes.retain(|(name, _)| bound_prefix(name).is_none());
        Ok(Tag { name, is_own: is_own || self.open.len() == 1, attributes, offset })
    }

    /// The attributes in the `content` of a tag, which lies at `offset`, up to the first that is malformed.
    fn attributes(&mut self, content: &'t str, name_length: usize, offset: usize) -> Vec<(&'t str, Cow<'t, str>)> {
        let offset_of = |piece: &str| offset + (piece.as_ptr().addr() - content.as_ptr().addr());
        let mut attributes = Vec::new();
        for attribute in Attributes::new(content, name_length) {
            let (at, cause) = match attribute {
                Ok(_) if attributes.len() == MAX_ATTRIBUTES => {
                    (offset, format!("this element has more attributes than the limit of {MAX_ATTRIBUTES}"))
                }
                Ok(attribute) => match (attribute.key.0, attribute.value) {
                    (name, Cow::Borrowed(written)) if is_name(name) => {
                        let value = self.entities.attribute(written, offset_of(written));
                        attributes.push((name, self.or_note(value)));
                        continue;
                    }
                    (name, _) => (offset_of(name), format!("`{}` is no name of an attribute", excerpt(name))),
                },
                Err(AttrError::ExpectedEq(at)) => (offset + at, "expected `=` after the attribute's name".into()),
                Err(AttrError::Duplicated(at, _)) => (offset + at, "the element has this attribute twice".into()),
                Err(AttrError::ExpectedValue(at) | AttrError::UnquotedValue(at) | AttrError::ExpectedQuote(at, _)) => {
                    (offset + at, "expected a value in quotes".into())
                }
            };
            self.note(Some(Malformed::new(at, cause)));
            break;
        }
        attributes
    }

    fn close(&mut self, name: &str, offset: usize) -> Result<Event<'t>, Malformed> {
        self.namespaces.leave(self.open.len());
        let found = || format!("</{name}>");
        match self.open.pop() {
            Some((open, _)) if open == name => Ok(Event::Close),
            Some((open, _)) => Err(Malformed::expected(offset, &format!("`</{}>`", excerpt(open)), &found())),
            None => Err(Malformed::new(offset, format!("this `{}` closes nothing", excerpt(&found())))),
        }
    }

    fn end(&self) -> Result<(), Malformed> {
        match self.open.last() {
            Some(&(name, offset)) => Err(Malformed::new(offset, format!("this `<{}>` is never closed", excerpt(name)))),
            None => Ok(()),
        }
    }

    fn note(&mut self, fault: Option<Malformed>) {
        self.fault = self.fault.take().or(fault);
    }

    fn or_note<T: Default>(&mut self, result: Result<T, Malformed>) -> T {
        result.map_err(|fault| self.note(Some(fault))).unwrap_or_default()
    }
}

fn is_name(text: &str) -> bool {
    let may_begin = |byte: u8| byte.is_ascii_alphabetic() || matches!(byte, b'_' | b':') || !byte.is_ascii();
    let may_follow = |byte: u8| may_begin(byte) || byte.is_ascii_digit() || matches!(byte, b'-' | b'.');
    text.bytes().next().is_some_and(may_begin) && text.bytes().all(may_follow)
}
