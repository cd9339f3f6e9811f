//! Doc comments and attributes, and those that an alternative takes.

use super::cursor::{Cursor, Name};
use super::errors::{Parsed, error};
use super::fragments::check;
use super::lexer::TokenKind;
use super::rust::Fragment;
use crate::Span;

/// The attributes that set the level of a lint.
pub(super) const LINT_LEVELS: [&str; 4] = ["allow", "warn", "deny", "expect"];

/// Reads doc comments and attributes. `other` reads what follows the name of an attribute that is not `doc`.
pub(super) fn attributes(
    cursor: &mut Cursor<'_>,
    mut other: impl FnMut(&mut Cursor<'_>, Name, Span) -> Parsed<()>,
) -> Parsed<Vec<String>> {
    let mut docs = Vec::new();
    loop {
        if cursor.kind() == Some(TokenKind::Doc) {
            docs.push(cursor.peek(0)["///".len()..].to_string());
            cursor.skip();
        } else if cursor.eat("#") {
            let hash = cursor.previous();
            if !cursor.eat("[") {
                return Err(Box::new(cursor.expected("`[`").help("a comment starts with `//`")));
            }
            let name = cursor.name("the name of an attribute")?;
            if name.text == "doc" {
                cursor.expect("=")?;
                docs.push(cursor.string("a string")?.text);
            } else {
                other(cursor, name, hash)?;
            }
            cursor.expect("]")?;
        } else {
            return Ok(docs);
        }
    }
}

/// Reads the list of an attribute that goes to the compiler, and gives the place of the whole, from `hash` to `]`.
pub(super) fn handed_on(cursor: &mut Cursor<'_>, hash: Span) -> Parsed<Span> {
    if cursor.peek(0) != "(" {
        return Err(cursor.expected("`(`"));
    }
    cursor.skip();
    if cursor.peek(0) != "]" {
        return Err(cursor.expected("`]`"));
    }
    check(cursor, Fragment::Attribute, hash.to(cursor.span()))
}

/// What stands before an alternative.
#[derive(Clone, Debug, Default)]
pub struct AlternativeAttributes {
    /// The lines of its documentation.
    pub docs: Vec<String>,
    /// `#[name(…)]`.
    pub name: Option<Name>,
    /// `#[weight(…)]`.
    pub weight: Option<f64>,
    /// Lint attributes, `#` and brackets included.
    pub lints: Vec<Span>,
}

impl AlternativeAttributes {
    /// What the next alternative gets of the attributes before its rule. Lints go to all, and the rest to the first.
    #[must_use]
    pub fn hand_out(&mut self) -> Self {
        let for_later = Self { lints: self.lints.clone(), ..Self::default() };
        std::mem::replace(self, for_later)
    }
}

/// Reads what stands before an alternative, and adds them to those found so far.
pub fn alternative_attributes(
    cursor: &mut Cursor<'_>,
    mut found: AlternativeAttributes,
) -> Parsed<AlternativeAttributes> {
    let docs = attributes(cursor, |cursor, name, hash| alternative_attribute(cursor, &name, hash, &mut found))?;
    found.docs.extend(docs);
    Ok(found)
}

/// Reads what follows the name of one attribute. `hash` is the place of its `#`.
pub(super) fn alternative_attribute(
    cursor: &mut Cursor<'_>,
    name: &Name,
    hash: Span,
    found: &mut AlternativeAttributes,
) -> Parsed<()> {
    let is_repeated = match name.text.as_str() {
        "name" => {
            cursor.expect("(")?;
            found.name.replace(cursor.name("a name")?).is_some()
        }
        "weight" => {
            cursor.expect("(")?;
            found.weight.replace(weight(cursor)?).is_some()
        }
        level if LINT_LEVELS.contains(&level) => {
            found.lints.push(handed_on(cursor, hash)?);
            return Ok(());
        }
        "cfg" | "cfg_attr" => return Err(conditional(name)),
        _ => {
            let known = "an alternative takes the attributes `name(…)`, `weight(…)` and those for lints";
            return Err(error(name.span, known));
        }
    };
    if is_repeated {
        return Err(error(name.span, format!("`{}` is given twice", name.text)));
    }
    cursor.expect(")").map(drop)
}

fn conditional(name: &Name) -> Box<crate::Diagnostic> {
    let reason = "the grammar is analysed as a whole, before the compiler decides any condition";
    let refusal = error(name.span, format!("`{}` cannot stand on a part of a grammar: {reason}", name.text));
    Box::new(
        refusal.help("put `#[cfg(…)]` before `grammar` and write one grammar for each case, or use it in an action"),
    )
}

fn weight(cursor: &mut Cursor<'_>) -> Parsed<f64> {
    let value = cursor.peek(0).replace('_', "").trim_end_matches("f64").parse::<f64>().ok();
    let value =
        value.filter(|value| value.is_finite() && *value > 0.0).ok_or_else(|| cursor.expected("a weight above 0"))?;
    cursor.skip();
    // Rust's `1.` is one token in a macro and two here.
    cursor.eat(".");
    Ok(value)
}
