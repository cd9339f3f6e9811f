//! What stands before a rule or a declaration of a graph grammar.

use super::attributes::{AlternativeAttributes, alternative_attribute, attributes};
use super::cursor::{Cursor, Name};
use super::errors::{Parsed, error};
use super::patterns::attribute_name;
use crate::Span;

/// What `#[shared]` allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// `#[shared]`: a part must not lead back to itself, and lends its value.
    Acyclic,
    /// `#[shared(cyclic)]`: a part may lead back to itself, and lends no value.
    Cyclic,
}

/// The attributes before an item, each with its place.
#[derive(Debug, Default)]
pub(super) struct ItemAttributes {
    /// Those that a rule hands to its alternatives.
    pub alternative: AlternativeAttributes,
    pub sharing: Option<(Sharing, Span)>,
    pub undirected: Option<Span>,
    pub find: Option<Span>,
    /// The attribute of a file's element that a payload is read from.
    pub from: Option<Name>,
}

pub(super) fn item_attributes(cursor: &mut Cursor<'_>) -> Parsed<ItemAttributes> {
    let mut found = ItemAttributes::default();
    found.alternative.docs = attributes(cursor, |cursor, name, hash| {
        let is_repeated = match name.text.as_str() {
            "shared" => found.sharing.replace((sharing(cursor)?, name.span)).is_some(),
            "undirected" => found.undirected.replace(name.span).is_some(),
            "find" => found.find.replace(name.span).is_some(),
            "from" => found.from.replace(Name { text: from(cursor)?, span: name.span }).is_some(),
            _ => return alternative_attribute(cursor, &name, hash, &mut found.alternative),
        };
        if is_repeated { Err(error(name.span, format!("`{}` is given twice", name.text))) } else { Ok(()) }
    })?;
    Ok(found)
}

fn from(cursor: &mut Cursor<'_>) -> Parsed<String> {
    cursor.expect("(")?;
    let attribute = attribute_name(cursor)?;
    cursor.expect(")").map(|_| attribute)
}

fn sharing(cursor: &mut Cursor<'_>) -> Parsed<Sharing> {
    if !cursor.eat("(") {
        return Ok(Sharing::Acyclic);
    }
    cursor.expect("cyclic")?;
    cursor.expect(")")?;
    Ok(Sharing::Cyclic)
}
