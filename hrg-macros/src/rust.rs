//! syn reads the Rust in a grammar: for the reader, to say where a piece ends, and later to say what is in it.
//!
//! syn's trees are only looked at. What goes into the expansion is always the user's own tokens.

use crate::source::Source;
use hrg_analysis::grammar::{Grammar, check_types};
use hrg_analysis::syntax::{self, Binding, Fragment, Name, Parsed, RustReader};
use hrg_analysis::{Diagnostic, Span};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, GenericParam, ItemUse, Pat, Token, Type, WherePredicate};

impl RustReader for Source {
    fn end_of(&self, fragment: Fragment, pieces: &[Span]) -> Parsed<usize> {
        let mut places = Vec::new();
        let mut tokens = TokenStream::new();
        for (place, tree) in self.placed_tokens(pieces) {
            places.resize(places.len() + count(tree.clone().into()), place);
            tokens.extend([tree]);
        }
        let mut unread = 0;
        let read = |input: ParseStream<'_>| {
            let result = parse(fragment, input);
            unread = count(input.parse()?);
            result
        };
        let result = read.parse2(tokens);
        let last_read = places[..places.len() - unread].last();
        result.map(|()| last_read.unwrap_or(&pieces[0]).end).map_err(|cause| {
            let whole = pieces[0].to(pieces[pieces.len() - 1]);
            let place = self.locate(cause.span(), whole).unwrap_or(pieces[0]);
            syntax::error(place, format!("cannot read {}: {cause}", fragment.description()))
        })
    }
}

/// The number of tokens and bracketed groups. What `macro_rules!` wraps in invisible brackets counts as if it stood
/// bare, since syn may stop inside those.
fn count(tokens: TokenStream) -> usize {
    let size = |tree| match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => count(group.stream()),
        _ => 1,
    };
    tokens.into_iter().map(size).sum()
}

fn parse(fragment: Fragment, input: ParseStream<'_>) -> syn::Result<()> {
    match fragment {
        Fragment::Type => input.parse::<Type>().map(drop),
        Fragment::Parameter => parameter(input),
        Fragment::Predicate => input.parse::<WherePredicate>().map(drop),
        Fragment::Pattern => Pat::parse_multi(input).map(drop),
        Fragment::Import => input.parse::<ItemUse>().map(drop),
        Fragment::Attribute => Attribute::parse_outer(input).map(drop),
    }
}

/// A parameter serves `Edge` and functions alike, so it has only what both allow.
fn parameter(input: ParseStream<'_>) -> syn::Result<()> {
    if input.peek(Token![#]) {
        return Err(input.error("it takes no attributes"));
    }
    let equals = match input.parse()? {
        GenericParam::Type(parameter) => parameter.eq_token,
        GenericParam::Const(parameter) => parameter.eq_token,
        GenericParam::Lifetime(_) => None,
    };
    equals.map_or(Ok(()), |equals| Err(syn::Error::new(equals.span, "it goes to `parse`, so it has no default")))
}

/// Runs a parser, and gives the tokens that it has read.
pub fn tokens_of<T>(input: ParseStream<'_>, parser: fn(ParseStream<'_>) -> syn::Result<T>) -> syn::Result<TokenStream> {
    let mut cursor = input.cursor();
    parser(input)?;
    let mut tokens = TokenStream::new();
    while let Some((tree, next)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
        tokens.extend([tree]);
        cursor = next;
    }
    Ok(tokens)
}

/// What is wrong with a grammar as Rust, as far as can be told without the compiler.
pub fn check(source: &Source, grammar: &Grammar) -> Vec<Diagnostic> {
    let is_unit = |span| syn::parse2(source.tokens(span)).is_ok_and(|ty| is_unit(&ty));
    check_types(grammar, &is_unit, &|binding| variables(source, binding))
}

fn is_unit(ty: &Type) -> bool {
    match ty {
        Type::Tuple(tuple) => tuple.elems.is_empty(),
        Type::Group(group) => is_unit(&group.elem),
        Type::Paren(paren) => is_unit(&paren.elem),
        _ => false,
    }
}

fn variables(source: &Source, binding: &Binding) -> Vec<Name> {
    let span = match binding {
        Binding::Variable { name, .. } => return vec![name.clone()],
        Binding::Pattern(span) => *span,
    };
    let Ok(whole) = Pat::parse_multi.parse2(source.tokens(span)) else { return Vec::new() };
    let mut found = Vec::new();
    let mut pending = vec![&whole];
    while let Some(pattern) = pending.pop() {
        match pattern {
            Pat::Ident(variable) => {
                pending.extend(variable.subpat.as_ref().map(|(_, inner)| &**inner));
                let text = variable.ident.unraw().to_string();
                // With a capital it is likely a unit struct, which binds nothing.
                if !text.starts_with(char::is_uppercase) {
                    found.push(Name { text, span: source.locate(variable.ident.span(), span).unwrap_or(span) });
                }
            }
            // Every case binds the same variables.
            Pat::Or(cases) => pending.extend(cases.cases.first()),
            Pat::Paren(paren) => pending.push(&paren.pat),
            Pat::Reference(reference) => pending.push(&reference.pat),
            Pat::Slice(slice) => pending.extend(slice.elems.iter().rev()),
            Pat::Struct(fields) => pending.extend(fields.fields.iter().rev().map(|field| &*field.pat)),
            Pat::Tuple(tuple) => pending.extend(tuple.elems.iter().rev()),
            Pat::TupleStruct(tuple) => pending.extend(tuple.elems.iter().rev()),
            _ => {}
        }
    }
    found
}
