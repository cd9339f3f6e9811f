//! String grammars take the same Rust.

#[deprecated]
const ONE: usize = 1;

crate::under!([lr, glr, general] lcfrs_grammar! {
    grammar nested<'a, T>(#[graph] words, seen: &mut Vec<&'a str>, tag: &'a str) where T: From<usize>;
    use std::cmp::max;

    S(x y z): (T, String) -> (a, b):A(x, z) [c, ..]:B(y) => { (T::from(max(a, b) + c), words[0].as_ref().to_string()) };
    A("a" x, y "b"): (usize, usize) -> (a, b):A(x, y) => { seen.push(tag); (a + 1, b + 2) };
    A("a", "b"): (usize, usize) -> () => { (1, 2) };
    #[allow(deprecated)]
    B(x y): [usize; 2] -> C(x) D(y) => { [ONE; 2] } | D(x) &():U(y) => { [ONE + 1; 2] };
    C("c") -> ();
    D("d") -> ();
    U("u"): &'static () -> () => { &() };
} {
    #[test]
    fn generics_patterns_imports_and_lints() {
        let mut seen = Vec::new();
        assert_eq!(nested::parse(&["a", "a", "d", "u", "b", "b"], &mut seen, "more"), Ok((6_usize, "a".to_string())));
        assert_eq!(seen, ["more"]);
        assert!(nested::recognize(&["a", "b"]).is_err());
    }
});
