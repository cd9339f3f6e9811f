//! The macro's input as text, which is what the analysis reads, and the way back from text to the user's tokens.

use hrg_analysis::Span;
use hrg_analysis::syntax::{self, Name, Parsed};
use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};
use std::path::Path;

/// A token, or a group with all that is in it, and where it stands in the text.
struct Placed {
    span: Span,
    tree: TokenTree,
}

/// A grammar file whose text follows that of the tokens.
struct File {
    name: Name,
    path: String,
    offset: usize,
}

/// What a macro was given.
pub struct Source {
    /// The path of the crate `hrg`, whatever the user calls it.
    pub hrg: TokenStream,
    /// The tokens as text, and after them the grammar file if there is one.
    pub text: String,
    /// In order of their starts, a group before its contents.
    trees: Vec<Placed>,
    file: Option<File>,
}

impl Source {
    /// Takes `$crate; …`.
    pub fn new(input: TokenStream) -> Self {
        let mut input = input.into_iter();
        let hrg = input.by_ref().take_while(|tree| !matches!(tree, TokenTree::Punct(end) if end.as_char() == ';'));
        let mut source = Self { hrg: hrg.collect(), text: String::new(), trees: Vec::new(), file: None };
        let mut open = vec![(input, None)];
        while let Some((trees, _)) = open.last_mut() {
            match trees.next() {
                // An empty `$vis` has no text, so it has no place.
                Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None && group.stream().is_empty() => {}
                Some(TokenTree::Group(group)) => {
                    let group = with_bars_enclosed(group);
                    open.push((group.stream().into_iter(), Some((source.trees.len(), group.delimiter()))));
                    let opener = brackets(group.delimiter())[0];
                    source.append(opener, group.into(), "");
                }
                Some(tree) => {
                    let is_joint = matches!(&tree, TokenTree::Punct(punct) if is_glued(punct));
                    source.append(&tree.to_string(), tree, if is_joint { "" } else { " " });
                }
                None => {
                    if let Some((_, Some((index, delimiter)))) = open.pop() {
                        source.text += brackets(delimiter)[1];
                        source.trees[index].span.end = source.text.trim_end().len();
                        source.text.push(' ');
                    }
                }
            }
        }
        source
    }

    fn append(&mut self, text: &str, tree: TokenTree, gap: &str) {
        self.trees.push(Placed { span: Span { start: self.text.len(), end: self.text.len() + text.len() }, tree });
        self.text.extend([text, gap]);
    }

    /// Appends a file, whose path is relative to the package's manifest, and gives its offset.
    pub fn include(&mut self, name: Name) -> Parsed<usize> {
        let path = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(&name.text);
        let text = std::fs::read_to_string(&path).map_err(|cause| {
            let error = syntax::error(name.span, format!("cannot read `{}`: {cause}", name.text));
            Box::new(error.help("the path is relative to the folder of `Cargo.toml`, and the file must be UTF-8"))
        })?;
        let offset = self.text.len();
        self.text += &text;
        self.file = Some(File { name, path: path.display().to_string(), offset });
        Ok(offset)
    }

    /// An item that makes the compiler run again when the grammar file changes.
    pub fn dependency(&self) -> Option<TokenStream> {
        self.file
            .as_ref()
            .map(|File { path, .. }| code! { const _: &[::core::primitive::u8] = ::core::include_bytes!(#path); })
    }

    fn file_of(&self, span: Span) -> Option<&File> {
        self.file.as_ref().filter(|file| span.start >= file.offset)
    }

    /// `path:line:column`, for a span in the grammar file.
    pub fn place_in_file(&self, span: Span) -> Option<String> {
        let file = self.file_of(span)?;
        let (line, column) = self.line_and_column_in(file, span);
        Some(format!("{}:{line}:{column}", file.name.text))
    }

    fn line_and_column_in(&self, file: &File, span: Span) -> (usize, usize) {
        Span { start: span.start - file.offset, end: span.end - file.offset }.line_and_column(&self.text[file.offset..])
    }

    /// The line of a span in the user's file.
    pub fn line(&self, span: Span) -> usize {
        match self.file_of(span) {
            Some(file) => self.line_and_column_in(file, span).0,
            None => position(self.ends(span).0).map_or(0, |(line, _)| line),
        }
    }

    /// The place in the text of a token that the compiler knows as `wanted`, among those `within` a span.
    pub fn locate(&self, wanted: proc_macro2::Span, within: Span) -> Option<Span> {
        let wanted = position(wanted)?;
        let is_within = |placed: &&Placed| within.range().contains(&placed.span.start);
        let mut candidates = self.trees.iter().filter(is_within);
        candidates.find(|placed| position(placed.tree.span()) == Some(wanted)).map(|placed| placed.span)
    }

    /// The user's tokens for pieces that follow one another, each with its place. A token of a file has that of its
    /// piece.
    pub fn placed_tokens(&self, pieces: &[Span]) -> Vec<(Span, TokenTree)> {
        let mut found = Vec::new();
        match pieces {
            [first, ..] if self.file_of(*first).is_some() => {
                for &piece in pieces {
                    found.extend(self.tokens(piece).into_iter().map(|tree| (piece, tree)));
                }
            }
            [first, .., last] | [first @ last] => {
                found.extend(self.trees_in(first.to(*last)).map(|placed| (placed.span, placed.tree.clone())));
            }
            [] => {}
        }
        found
    }

    /// The whole tokens and groups in a span of the macro's own text.
    fn trees_in(&self, span: Span) -> impl Iterator<Item = &Placed> {
        let first = self.trees.partition_point(|placed| placed.span.start < span.start);
        let mut covered = span.start;
        let inside = self.trees[first..].iter().take_while(move |placed| placed.span.start < span.end);
        inside.filter(move |placed| {
            let is_whole = placed.span.start >= covered && placed.span.end <= span.end;
            covered = if is_whole { placed.span.end } else { covered };
            is_whole
        })
    }

    /// The compiler's spans of the first and last token of a span. Those of the path stand for all of a file.
    pub fn ends(&self, span: Span) -> (proc_macro2::Span, proc_macro2::Span) {
        let span = self.file_of(span).map_or(span, |file| file.name.span);
        let mut spans = self.trees_in(span).map(|placed| placed.tree.span());
        let first = spans.next().or_else(|| self.bracket(span)).unwrap_or_else(proc_macro2::Span::call_site);
        (first, spans.last().unwrap_or(first))
    }

    fn bracket(&self, span: Span) -> Option<proc_macro2::Span> {
        self.trees.iter().rev().find_map(|placed| match &placed.tree {
            TokenTree::Group(group) if placed.span.start == span.start => Some(group.span_open()),
            TokenTree::Group(group) if placed.span.end == span.end => Some(group.span_close()),
            _ => None,
        })
    }

    /// The Rust code in a span, as the user's own tokens.
    pub fn tokens(&self, span: Span) -> TokenStream {
        let Some(place) = self.file_of(span).map(|file| self.ends(file.name.span).0) else {
            return self.trees_in(span).map(|placed| placed.tree.clone()).collect();
        };
        self.text[span.range()].parse().map_or_else(
            |_| {
                let message = format!("{}: this is not Rust", self.place_in_file(span).unwrap_or_default());
                quote::quote_spanned!(place=> ::core::compile_error!(#message))
            },
            |tokens| respan(tokens, place),
        )
    }

    /// An identifier at a name's place, raw if need be. There is none for `self`, `_` and the like.
    pub fn ident(&self, text: &str, span: Span) -> Option<Ident> {
        // Only what the compiler takes for one identifier, since `Ident::new` would panic on anything else.
        let is_reserved = matches!(text, "_" | "self" | "Self" | "super" | "crate");
        let is_plain = text.is_ascii() && !is_reserved && text.starts_with(|c: char| !c.is_ascii_digit());
        let is_valid = is_plain || (!is_reserved && is_one_identifier(text));
        if !is_valid {
            return None;
        }
        let place = self.ends(span).0;
        let ident = Ident::new(text, place);
        Some(if is_keyword(&ident) { Ident::new_raw(text, place) } else { ident })
    }

    /// As [`ident`](Self::ident), for an item that must have a name: an impossible one gets an underscore.
    pub fn item_name(&self, text: &str, span: Span) -> Ident {
        self.ident(text, span).unwrap_or_else(|| {
            let letters: String = text.chars().filter(char::is_ascii_alphanumeric).collect();
            Ident::new(&format!("_{letters}_"), self.ends(span).0)
        })
    }
}

/// syn does not refuse `gen`, which only the edition 2024 reserves.
fn is_keyword(ident: &Ident) -> bool {
    ident == "gen" || syn::parse2::<Ident>(code!(#ident)).is_err()
}

/// The line and column of a token. Outside the compiler, as in unit tests, there are none.
fn position(span: proc_macro2::Span) -> Option<(usize, usize)> {
    let span = proc_macro::is_available().then(|| span.unwrap())?;
    Some((span.line(), span.column()))
}

fn is_one_identifier(text: &str) -> bool {
    let trees: Vec<_> = text.parse::<TokenStream>().into_iter().flatten().collect();
    matches!(trees[..], [TokenTree::Ident(_)])
}

/// Whether the lexer must see a mark and the next one together. Others are kept apart, lest they form a comment.
fn is_glued(punct: &proc_macro2::Punct) -> bool {
    punct.spacing() == Spacing::Joint && matches!(punct.as_char(), '-' | '=' | ':' | '\'')
}

/// Gives real parentheses to a `$pattern` with cases, whose `|` would otherwise end an alternative.
fn with_bars_enclosed(group: Group) -> Group {
    let is_bar = |tree| matches!(tree, TokenTree::Punct(punct) if punct.as_char() == '|');
    if group.delimiter() != Delimiter::None || !group.stream().into_iter().any(is_bar) {
        return group;
    }
    let mut enclosed = Group::new(Delimiter::Parenthesis, group.stream());
    enclosed.set_span(group.span());
    enclosed
}

fn brackets(delimiter: Delimiter) -> [&'static str; 2] {
    match delimiter {
        Delimiter::Parenthesis => ["(", ")"],
        Delimiter::Brace => ["{", "}"],
        Delimiter::Bracket => ["[", "]"],
        Delimiter::None => ["", ""],
    }
}

fn respan(tokens: TokenStream, place: proc_macro2::Span) -> TokenStream {
    let moved = tokens.into_iter().map(|mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), place)).into();
        }
        tree.set_span(place);
        tree
    });
    moved.collect()
}
