//! What graph and string grammars write alike: the first line, imports and the error type.

use super::attributes::{LINT_LEVELS, attributes, handed_on};
use super::binding::{Binding, pattern_and_colon};
use super::cursor::{Cursor, Name};
use super::errors::{Parsed, error};
use super::fragments::{check, fragment};
use super::lexer::TokenKind;
use super::method::Method;
use super::rust::Fragment;
use crate::Span;
use hrg_runtime::error::listed;
use hrg_runtime::text::patterns::Pattern;
use std::sync::Arc;

/// An extra argument of `parse`.
#[derive(Clone, Debug)]
pub struct Argument {
    /// Its name or pattern.
    pub name: Binding,
    /// Its type.
    pub ty: Span,
}

/// What a grammar says about itself.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The lines of its documentation.
    pub docs: Vec<String>,
    /// Lint and `cfg` attributes for the module, `#` and brackets included.
    pub attributes: Vec<Span>,
    /// The method that was asked for.
    pub method: Option<Method>,
    /// Whether literals are to be read in written order.
    pub as_written: bool,
    /// `pub` and the like.
    pub visibility: Option<Span>,
    /// The module's name.
    pub name: Name,
    /// Its generic parameters, each with its bounds.
    pub parameters: Vec<Span>,
    /// The predicates of its `where` clause.
    pub predicates: Vec<Span>,
    /// Its `use` items.
    pub imports: Vec<Span>,
    /// The name in `#[graph] name`, under which actions see the input.
    pub graph: Option<Name>,
    /// Extra arguments of `parse`.
    pub arguments: Vec<Argument>,
    /// The type in `type Error = …;`.
    pub error: Option<Span>,
    /// The path in `grammar name = "path";`, which stands for the rules of that file.
    pub file: Option<Name>,
    /// Once it is checked: its patterns in the order in which they are tried, if it has any beyond spellings. They
    /// number the terminals as written.
    pub patterns: Arc<[Pattern]>,
}

/// Reads `#[parser(…)] pub grammar name<T>(arguments) where T: Bound;` and any imports before it. `methods` are those
/// that this kind of grammar has.
pub fn header(cursor: &mut Cursor<'_>, methods: &[Method]) -> Parsed<Header> {
    let mut header = Header::default();
    while let Some(import) = import(cursor)? {
        header.imports.push(import);
    }
    header.docs = attributes(cursor, |cursor, name, hash| match name.text.as_str() {
        "parser" => cursor.list(|cursor| parser_option(cursor, &mut header, methods)).map(drop),
        known if known == "cfg" || LINT_LEVELS.contains(&known) => {
            header.attributes.push(handed_on(cursor, hash)?);
            Ok(())
        }
        _ => Err(error(name.span, "a grammar takes the attributes `parser(…)`, `cfg(…)` and those for lints")),
    })?;
    header.visibility = visibility(cursor);
    if !cursor.eat("grammar") {
        return Err(Box::new(cursor.expected("`grammar`").help("a grammar begins with `grammar its_name;`")));
    }
    header.name = cursor.name("the grammar's name")?;
    if cursor.eat("<") {
        header.parameters = separated(cursor, Fragment::Parameter, &[">"])?;
        cursor.expect(">")?;
    }
    if cursor.peek(0) == "(" {
        cursor.list(|cursor| argument(cursor, &mut header))?;
    }
    if cursor.eat("where") {
        header.predicates = separated(cursor, Fragment::Predicate, &[";", "="])?;
    }
    if cursor.eat("=") {
        header.file = Some(cursor.string("the path of a grammar file")?);
    }
    cursor.expect(";")?;
    Ok(header)
}

/// Reads `use …;` or `type Error = …;` into the header, if one of them comes next.
pub fn declaration(cursor: &mut Cursor<'_>, header: &mut Header) -> Parsed<bool> {
    if let Some(import) = import(cursor)? {
        header.imports.push(import);
        return Ok(true);
    }
    if cursor.peek(1) == "(" || !cursor.eat("type") {
        return Ok(false);
    }
    let name = cursor.expect("Error")?;
    cursor.expect("=")?;
    if header.error.replace(fragment(cursor, Fragment::Type)?).is_some() {
        return Err(error(name, "the error type is given twice"));
    }
    cursor.expect(";").map(|_| true)
}

fn visibility(cursor: &mut Cursor<'_>) -> Option<Span> {
    let first = cursor.span();
    cursor.eat("pub").then(|| if cursor.peek(0) == "(" { first.to(cursor.skip()) } else { first })
}

/// Reads fragments with commas between them, up to one of the `ends`.
fn separated(cursor: &mut Cursor<'_>, kind: Fragment, ends: &[&str]) -> Parsed<Vec<Span>> {
    let mut found = Vec::new();
    while !ends.contains(&cursor.peek(0)) {
        found.push(fragment(cursor, kind)?);
        if !cursor.eat(",") {
            break;
        }
    }
    Ok(found)
}

fn argument(cursor: &mut Cursor<'_>, header: &mut Header) -> Parsed<()> {
    if !cursor.eat("#") {
        let name = pattern_and_colon(cursor, "an argument such as `ctx: &mut Ctx`")?;
        header.arguments.push(Argument { name, ty: fragment(cursor, Fragment::Type)? });
        return Ok(());
    }
    for token in ["[", "graph", "]"] {
        cursor.expect(token)?;
    }
    let name = cursor.name("a name for the graph")?;
    if cursor.peek(0) == ":" {
        return Err(Box::new(error(cursor.span(), "the graph's type is known").help("write only `#[graph] name`")));
    }
    match header.graph.replace(name.clone()) {
        Some(_) => Err(error(name.span, "`#[graph]` is given twice")),
        None => Ok(()),
    }
}

/// Reads a `use` item with its attributes, if that comes next.
fn import(cursor: &mut Cursor<'_>) -> Parsed<Option<Span>> {
    let first = cursor.span();
    let mut ahead = cursor.clone();
    while ahead.kind() == Some(TokenKind::Doc) || ahead.eat("#") {
        ahead.skip();
    }
    visibility(&mut ahead);
    if !ahead.eat("use") || ahead.peek(0) == "(" {
        return Ok(None);
    }
    // A path has no two words in a row but around `as`, which is how a missing `;` shows.
    let mut after_word = false;
    loop {
        let is_word = ahead.kind() == Some(TokenKind::Word) && ahead.peek(0) != "as";
        let goes_on = if is_word { !after_word } else { matches!(ahead.peek(0), "::" | "*" | "{" | "as") };
        if !goes_on {
            break;
        }
        after_word = is_word || matches!(ahead.peek(0), "*" | "{");
        ahead.skip();
    }
    let last = ahead.expect(";")?;
    *cursor = ahead;
    check(cursor, Fragment::Import, first.to(last)).map(Some)
}

fn parser_option(cursor: &mut Cursor<'_>, header: &mut Header, methods: &[Method]) -> Parsed<()> {
    let name = cursor.name("a method or `as_written`")?;
    if name.text == "as_written" {
        header.as_written = true;
        return Ok(());
    }
    let method = Method::from_name(&name.text).filter(|method| methods.contains(method)).ok_or_else(|| {
        error(name.span, format!("there is no method `{}`: choose {}", name.text, listed(methods.iter(), "or")))
    })?;
    match header.method.replace(method) {
        Some(first) => Err(error(name.span, format!("a grammar has one method, and `{first}` was chosen already"))),
        None => Ok(()),
    }
}
