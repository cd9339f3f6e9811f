//! The names and small pieces of code that the parts of a parser agree on.

use crate::context::Context;
use crate::edges::{local, variant};
use hrg_analysis::grammar::TerminalId;
use hrg_analysis::predictive::plan::Check;
use proc_macro2::{Ident, Literal, TokenStream};

/// A number without a suffix, which keeps the expansion short.
pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// The name of a lookup's function. The families are numbered on from the lookups.
pub fn finder(lookup: usize) -> Ident {
    local("find", lookup)
}

/// The name of a start node's checks.
pub fn start_checks(node: usize) -> Ident {
    local("START", node)
}

/// A list of checks, as a constant expression.
pub fn checks(checks: &[Check]) -> TokenStream {
    let each = checks.iter().map(|Check { column, allowed, last }| {
        code! { rt::predictive::Check { column: #column, allowed: #allowed, last: #last } }
    });
    code!(&[#(#each),*])
}

/// The pattern for a terminal's edges, which binds `n0`, `n1`, … as `NodeId`s.
pub fn edge_pattern(context: &Context<'_>, label: TerminalId) -> TokenStream {
    pattern_of_ports(context, label, context.grammar.terminals[label].arity)
}

/// The same, but it binds only so many ports.
pub fn pattern_of_ports(context: &Context<'_>, label: TerminalId, ports: usize) -> TokenStream {
    let name = variant(context, &context.grammar.terminals[label]);
    let nodes = (0..ports).map(|port| local("n", port));
    code!(Edge::#name(#(#nodes,)* ..))
}

/// The number of the node that [`edge_pattern`] has bound at a port.
pub fn node(port: usize) -> TokenStream {
    let name = local("n", port);
    code!(rt::ids::number(#name))
}

/// For an undirected terminal, a statement that puts the bound nodes in the order of `hold`.
pub fn orient(context: &Context<'_>, label: TerminalId) -> Option<TokenStream> {
    let [first, second] = [0, 1].map(|port| local("n", port));
    context.grammar.terminals[label]
        .undirected
        .then(|| code! { let [#first, #second] = hold.orient([#first, #second]); })
}

/// The hash of `key`, and a closure that tells whether an edge has it at these ports, as two arguments.
pub fn hashed(context: &Context<'_>, label: TerminalId, ports: &[usize]) -> TokenStream {
    let pattern = edge_pattern(context, label);
    let orient = orient(context, label);
    let nodes = ports.iter().map(|&port| node(port));
    code! {
        run.hash(key),
        |hold: Hold| match edges[hold.edge as usize] { #pattern => { #orient [#(#nodes),*] == key } _ => false }
    }
}
