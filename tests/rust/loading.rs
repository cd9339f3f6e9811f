//! A grammar that is loaded at run time has the same notation, though its Rust is never compiled.

use hrg::dynamic::{Diagnostics, Grammar, Options};

fn load(text: &str) -> Result<Grammar, Diagnostics> {
    Grammar::load(text, &Options::new())
}

#[test]
fn the_file_of_a_macro_loads() {
    let grammar = load(include_str!("generic.hrg")).unwrap();
    assert!(grammar.recognize(&"root(a) has(a, b) row(b)".parse().unwrap()).is_ok());
    assert!(grammar.recognize(&"root(a) has(a, b)".parse().unwrap()).is_err());
}

#[test]
fn rust_of_any_shape_is_stepped_over() {
    let headers = [
        "grammar g<>() where;",
        "grammar g<'a: 'b, 'b, T: Into<Vec<u8>>, F: Fn(u8) -> fn() -> T + Send,>(f: F, [a, b]: [u8; 2],);",
        "grammar g<I>(#[graph] input) where I: Iterator<Item = (u8, u8)>, for<'x> &'x I: Copy,;",
        "use a::*; grammar g; /** */ #[cfg(test)] pub(crate) use ::b::{self, c as _}; use d as e;",
    ];
    let bindings =
        ["(a, b)", "[a, ..]", "&mut a", "ref mut a", "a @ B(..)", "::a::B::<Vec<u8>> { c, .. }", "m![]", "()"];
    for header in headers {
        for binding in bindings {
            let text = format!("{header} Z(): fn() -> use(x) {binding}:ref(x) {binding}:(mut(x, y))* => {{}};");
            let grammar = load(&text).unwrap_or_else(|errors| panic!("{text}: {errors}"));
            assert!(grammar.recognize(&"use(a) ref(a) mut(a, b)".parse().unwrap()).is_ok(), "{text}");
        }
    }
}

#[test]
fn slips_are_named() {
    let slips = [
        ("grammar g; #[cfg(test)] Z() -> a(x);", "analysed as a whole"),
        ("grammar g; Z() -> a(x) | #[cfg_attr(test, allow(unused))] b(x);", "analysed as a whole"),
        ("grammar g; use a::b Z() -> a(x);", "expected `;`, found `Z`"),
        ("grammar g<T; Z() -> a(x);", "expected `>`"),
        ("grammar g(#[graph] a, #[graph] b); Z() -> a(x);", "given twice"),
        ("grammar g(#[graph] a: &Graph); Z() -> a(x);", "type is known"),
        ("grammar g; Z() -> a(x) Y(x): (u8, u8) -> b(x);", "expected `;` after this"),
        ("grammar g; Z(): -> a(x);", "expected a type"),
    ];
    for (text, wanted) in slips {
        let message = load(text).unwrap_err().to_string();
        assert!(message.contains(wanted), "{text}: {message}");
    }
}
