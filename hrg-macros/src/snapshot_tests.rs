//! The code that users get, for one small grammar under each method. `INSTA_UPDATE=always` writes it anew.

use proc_macro2::TokenStream;

fn pretty(expand: fn(TokenStream) -> TokenStream, grammar: &str) -> String {
    let expansion = expand(format!("::hrg; {grammar}").parse().unwrap());
    prettyplease::unparse(&syn::parse2(expansion).unwrap())
}

fn trees(method: &str) -> String {
    let rules =
        "Z(): usize -> root(x) n:T(x) => { n }; T(y): usize -> m:T(y) e(y, z) n:T(z) => { m + n } | () => { 1 };";
    pretty(crate::graph_grammar::expand, &format!("#[parser({method})] pub grammar trees; {rules}"))
}

#[test]
fn psr() {
    insta::assert_snapshot!(trees("psr"));
}

#[test]
fn ptd() {
    insta::assert_snapshot!(trees("ptd"));
}

#[test]
fn general() {
    insta::assert_snapshot!(trees("general"));
}
