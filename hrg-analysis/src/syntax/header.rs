//! What graph and string grammars write alike: the first line, attributes and the error type.

use super::{Binding, Cursor, Name, Parsed, TokenKind, error};
use crate::Span;
use hrg_runtime::error::listed;

/// A way to parse.
///
/// ```
/// # use hrg_analysis::Method;
/// assert_eq!(Method::from_name("psr"), Some(Method::Psr));
/// assert_eq!(Method::Psr.name(), "psr");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Predictive shift-reduce, for graphs.
    Psr,
    /// Predictive top-down, for graphs.
    Ptd,
    /// A chart, for any grammar of graphs or strings.
    General,
    /// Deterministic LR, for strings.
    Lr,
    /// LR that follows every conflicting entry, for strings.
    Glr,
}

impl Method {
    /// The name in `#[parser(…)]`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Psr => "psr",
            Self::Ptd => "ptd",
            Self::General => "general",
            Self::Lr => "lr",
            Self::Glr => "glr",
        }
    }

    /// The method with this name.
    #[must_use]
    pub fn from_name(name: &str) -> Option<Self> {
        [Self::Psr, Self::Ptd, Self::General, Self::Lr, Self::Glr].into_iter().find(|method| method.name() == name)
    }
}

impl std::fmt::Display for Method {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

/// An extra argument of `parse`.
#[derive(Clone, Debug)]
pub struct Argument {
    /// Its name.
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
    /// Extra arguments of `parse`.
    pub arguments: Vec<Argument>,
    /// The type in `type Error = …;`.
    pub error: Option<Span>,
    /// The path in `grammar name = "path";`, which stands for the rules of that file.
    pub file: Option<Name>,
}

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

/// Reads `#[parser(…)] pub grammar name(arguments);`. `methods` are those that this kind of grammar has.
pub fn header(cursor: &mut Cursor<'_>, methods: &[Method]) -> Parsed<Header> {
    let mut header = Header::default();
    header.docs = attributes(cursor, |cursor, name, hash| match name.text.as_str() {
        "parser" => cursor.list(|cursor| parser_option(cursor, &mut header, methods)).map(drop),
        "allow" | "warn" | "deny" | "expect" | "cfg" if cursor.peek(0) == "(" => {
            cursor.skip();
            header.attributes.push(hash.to(cursor.span()));
            Ok(())
        }
        _ => Err(error(name.span, "a grammar takes the attributes `parser(…)`, `cfg(…)` and those for lints")),
    })?;
    if cursor.eat("pub") {
        let first = cursor.previous();
        header.visibility = Some(if cursor.peek(0) == "(" { first.to(cursor.skip()) } else { first });
    }
    if !cursor.eat("grammar") {
        return Err(Box::new(cursor.expected("`grammar`").help("a grammar begins with `grammar its_name;`")));
    }
    header.name = cursor.name("the grammar's name")?;
    if cursor.peek(0) == "(" {
        header.arguments = cursor.list(|cursor| {
            let name = super::binding(cursor)?.ok_or_else(|| cursor.expected("an argument such as `ctx: &mut Ctx`"))?;
            Ok(Argument { name, ty: cursor.rust_type()? })
        })?;
    }
    if cursor.eat("=") {
        header.file = Some(cursor.string("the path of a grammar file")?);
    }
    cursor.expect(";")?;
    Ok(header)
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

/// Reads `type Error = …;` into the header, if that comes next.
pub fn error_type(cursor: &mut Cursor<'_>, header: &mut Header) -> Parsed<bool> {
    if cursor.peek(1) == "(" || !cursor.eat("type") {
        return Ok(false);
    }
    let name = cursor.expect("Error")?;
    cursor.expect("=")?;
    if header.error.replace(cursor.rust_type()?).is_some() {
        return Err(error(name, "the error type is given twice"));
    }
    cursor.expect(";").map(|_| true)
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

/// Reads doc comments, `#[name(…)]` and `#[weight(…)]`, and adds them to those found so far.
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
        "allow" | "warn" | "deny" | "expect" if cursor.peek(0) == "(" => {
            cursor.skip();
            found.lints.push(hash.to(cursor.span()));
            return Ok(());
        }
        _ => return Err(error(name.span, "an alternative takes the attributes `name(…)` and `weight(…)`")),
    };
    if is_repeated {
        return Err(error(name.span, format!("`{}` is given twice", name.text)));
    }
    cursor.expect(")").map(drop)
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
