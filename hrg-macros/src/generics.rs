//! A grammar's generic parameters, and which items take them.
//!
//! `parse` takes all. `Edge` takes those that payloads use, since an enum can have no others, and with it so do
//! `Graph`, `recognize` and `derive`. `'graph` counts as a parameter that every grammar declares.

use crate::rust::tokens_of;
use crate::source::Source;
use hrg_analysis::Grammar;
use proc_macro2::{Spacing, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream, Parser};
use syn::{BoundLifetimes, GenericParam, Lifetime, Token, Type, TypeParamBound};

const GRAPH: &str = "'graph";

struct Parameter {
    /// `'a`, `T` or `N`.
    name: String,
    /// The same as tokens.
    argument: TokenStream,
    /// `'a`, `T` or `const N: usize`.
    declaration: TokenStream,
    is_const: bool,
    is_in_payload: bool,
}

impl Parameter {
    fn is_lifetime(&self) -> bool {
        self.name.starts_with('\'')
    }
}

/// `subject: bound`, with a single bound.
struct Predicate {
    subject: TokenStream,
    bound: TokenStream,
}

/// The generics of a grammar. Bounds on parameters are held as predicates too.
#[derive(Default)]
pub struct Generics {
    /// In written order, after `'graph` unless that is written.
    parameters: Vec<Parameter>,
    predicates: Vec<Predicate>,
}

/// The generics of one item, as code.
pub struct Signature {
    /// Its parameters, each with a comma after it. Lifetimes come first.
    pub parameters: TokenStream,
    /// Its predicates, each with a comma after it.
    pub predicates: TokenStream,
}

impl Signature {
    /// The `where` clause, if one is needed.
    pub fn bounds(&self) -> TokenStream {
        let predicates = &self.predicates;
        if predicates.is_empty() { code!() } else { code!(where #predicates) }
    }
}

impl Generics {
    /// Takes apart what the reader has accepted.
    pub fn new(source: &Source, grammar: &Grammar) -> Self {
        const CHECKED: &str = "the reader has had this parsed";
        let mut generics = Self::default();
        for &span in &grammar.header.parameters {
            generics.add_parameter(source.tokens(span)).expect(CHECKED);
        }
        if !generics.declares(GRAPH) {
            generics.add_parameter(code!('graph)).expect(CHECKED);
            generics.parameters.rotate_right(1);
        }
        for &span in &grammar.header.predicates {
            generics.predicates.extend(predicates.parse2(source.tokens(span)).expect(CHECKED));
        }
        let payloads = grammar.terminals.iter().filter_map(|terminal| terminal.payload);
        let used: Vec<_> = payloads.flat_map(|payload| free_names(source.tokens(payload))).collect();
        for parameter in &mut generics.parameters {
            parameter.is_in_payload = used.contains(&parameter.name);
        }
        generics
    }

    fn add_parameter(&mut self, tokens: TokenStream) -> syn::Result<()> {
        let parameter = syn::parse2(tokens.clone())?;
        let is_const = matches!(parameter, GenericParam::Const(_));
        let argument = match parameter {
            GenericParam::Lifetime(parameter) => lifetime_tokens(&parameter.lifetime),
            GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) => {
                code!(#ident)
            }
        };
        let declaration = if is_const {
            tokens
        } else {
            self.predicates.extend(predicates.parse2(tokens)?);
            argument.clone()
        };
        let name = free_names(argument.clone()).concat();
        self.parameters.push(Parameter { name, argument, declaration, is_const, is_in_payload: false });
        Ok(())
    }

    /// Whether there is a parameter of this name.
    pub fn declares(&self, name: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.name == name)
    }

    /// For `parse`.
    pub fn of_parse(&self) -> Signature {
        let predicates = self.predicates.iter().map(|Predicate { subject, bound }| code!(#subject: #bound,));
        Signature { parameters: self.declarations(&|_| true), predicates: predicates.collect() }
    }

    /// `::<T, N>`, with which `parse` hands on its parameters. Lifetimes are inferred.
    pub fn turbofish(&self) -> TokenStream {
        let arguments = self.arguments(&|parameter| !parameter.is_lifetime());
        if arguments.is_empty() { arguments } else { code!(::#arguments) }
    }

    /// `<'a, T>` after `Edge` or `Graph`, or nothing.
    pub fn edge_arguments(&self) -> TokenStream {
        self.arguments(&|parameter| parameter.is_in_payload)
    }

    /// For `Edge` and its traits.
    pub fn of_edge(&self) -> Signature {
        let predicates = self.predicates.iter().filter_map(|predicate| self.for_edge(predicate));
        Signature {
            parameters: self.declarations(&|parameter| parameter.is_in_payload),
            predicates: predicates.collect(),
        }
    }

    /// The same for the inner module.
    pub fn of_edge_inside(&self) -> Signature {
        let Signature { parameters, predicates } = self.of_edge();
        Signature { parameters: one_module_down(parameters), predicates: one_module_down(predicates) }
    }

    /// For a function of the inner module that takes the input with the lifetime `'graph`.
    pub fn of_input(&self) -> Signature {
        let parameters = self.declarations(&|parameter| parameter.is_in_payload || parameter.name == GRAPH);
        Signature { parameters: one_module_down(parameters), ..self.of_edge_inside() }
    }

    /// Whether the generics of `Edge` can name a type or trait of the user's.
    pub fn edge_needs_names(&self) -> bool {
        let has_const = self.parameters.iter().any(|parameter| parameter.is_in_payload && parameter.is_const);
        has_const || !self.of_edge().predicates.is_empty()
    }

    fn declarations(&self, is_wanted: &dyn Fn(&Parameter) -> bool) -> TokenStream {
        let wanted = self.parameters.iter().filter(|parameter| is_wanted(parameter));
        wanted.map(|Parameter { declaration, .. }| code!(#declaration,)).collect()
    }

    fn arguments(&self, is_wanted: &dyn Fn(&Parameter) -> bool) -> TokenStream {
        let wanted = self.parameters.iter().filter(|parameter| is_wanted(parameter));
        let arguments: Vec<_> = wanted.map(|parameter| &parameter.argument).collect();
        if arguments.is_empty() { code!() } else { code!(<#(#arguments),*>) }
    }

    /// As much of a predicate as `Edge` can state. It may need it, as for a payload `T::Item`.
    fn for_edge(&self, Predicate { subject, bound }: &Predicate) -> Option<TokenStream> {
        let mentions = |tokens: &TokenStream, is_in_payload: bool| {
            let names = free_names(tokens.clone());
            self.parameters.iter().any(|known| known.is_in_payload == is_in_payload && names.contains(&known.name))
        };
        let bound = if mentions(bound, false) { without_associated_types(bound)? } else { bound.clone() };
        let predicate = code!(#subject: #bound,);
        (mentions(&predicate, true) && !mentions(&predicate, false)).then_some(predicate)
    }
}

/// Reads `subject: A + B` as a predicate for each bound. A bare parameter has none.
fn predicates(input: ParseStream<'_>) -> syn::Result<Vec<Predicate>> {
    let mut subject = tokens_of(input, <Option<BoundLifetimes>>::parse)?;
    subject.extend(if input.peek(Lifetime) {
        tokens_of(input, Lifetime::parse)?
    } else {
        tokens_of(input, Type::parse)?
    });
    input.parse::<Option<Token![:]>>()?;
    let mut found = Vec::new();
    while !input.is_empty() {
        found.push(Predicate { subject: subject.clone(), bound: tokens_of(input, TypeParamBound::parse)? });
        input.parse::<Option<Token![+]>>()?;
    }
    Ok(found)
}

/// `Iterator` for `Iterator<Item = U>`. Nothing for a bound whose trait has arguments of its own.
fn without_associated_types(bound: &TokenStream) -> Option<TokenStream> {
    let parsed: syn::TraitBound = syn::parse2(bound.clone()).ok()?;
    let syn::PathArguments::AngleBracketed(list) = &parsed.path.segments.last()?.arguments else { return None };
    let is_associated = |argument: &syn::GenericArgument| {
        matches!(argument, syn::GenericArgument::AssocType(_) | syn::GenericArgument::Constraint(_))
    };
    let root = parsed.path.leading_colon.map(|_| code!(::));
    let names = parsed.path.segments.iter().map(|segment| &segment.ident);
    list.args.iter().all(is_associated).then(|| code!(#root #(#names)::*))
}

fn lifetime_tokens(lifetime: &Lifetime) -> TokenStream {
    let mut apostrophe = proc_macro2::Punct::new('\'', Spacing::Joint);
    apostrophe.set_span(lifetime.apostrophe);
    let name = &lifetime.ident;
    code!(#apostrophe #name)
}

fn is_mark(tree: Option<&TokenTree>, mark: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == mark)
}

/// Whether `::` comes last.
fn ends_in_path(trees: &[TokenTree]) -> bool {
    matches!(trees, [.., TokenTree::Punct(first), TokenTree::Punct(second)]
        if first.as_char() == ':' && first.spacing() == Spacing::Joint && second.as_char() == ':')
}

/// The names that may be parameters: lifetimes that no `for<…>` binds, and identifiers that begin a path. It looks at
/// tokens, so that it also sees into the macros in a type.
fn free_names(tokens: TokenStream) -> Vec<String> {
    let trees = Vec::from_iter(tokens);
    let mut names = Vec::new();
    let mut bound = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Ident(name) if name == "for" => {
                let binder = trees[at + 1..].iter().take_while(|&tree| !is_mark(Some(tree), '>'));
                bound.extend(free_names(binder.cloned().collect()));
            }
            TokenTree::Group(group) => names.extend(free_names(group.stream())),
            TokenTree::Ident(name) if is_mark(trees[..at].last(), '\'') => names.push(format!("'{}", name.unraw())),
            // Neither `Item` in `T::Item` nor that in `Item = T`.
            TokenTree::Ident(name) if !ends_in_path(&trees[..at]) && !is_mark(trees.get(at + 1), '=') => {
                names.push(name.unraw().to_string());
            }
            _ => {}
        }
    }
    names.retain(|name| !bound.contains(name));
    names
}

/// Makes paths that begin with `super` mean the same in a child module.
fn one_module_down(tokens: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let mut moved = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => {
                let mut inner = proc_macro2::Group::new(group.delimiter(), one_module_down(group.stream()));
                inner.set_span(group.span());
                moved.extend([TokenTree::Group(inner)]);
            }
            TokenTree::Ident(name) if name == "super" && !ends_in_path(&trees[..at]) => {
                moved.extend(code!(#name::#name))
            }
            _ => moved.extend([tree.clone()]),
        }
    }
    moved
}
