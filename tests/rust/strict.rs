//! Generic grammars pass strict lints, whatever the names around them mean.

#![deny(missing_docs, missing_debug_implementations, unused_results, single_use_lifetimes, clippy::pedantic)]

#[allow(dead_code, non_camel_case_types)]
mod shadows {
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Default;
    pub struct u32;
    pub struct usize;
    pub struct bool;
    pub mod core {}
    pub mod rt {}
}

#[allow(unused_imports, clippy::wildcard_imports)]
use shadows::*;

trait Private: Copy + Into<i64> {}

impl Private for i8 {}

crate::under!([psr, ptd, general] hr_grammar! {
    /// Sums.
    pub grammar sums<'a, T: Private>(#[graph] input, start: &'a i64) where T: 'a;

    terminal number(_): &'a T;
    terminal scale(_): fn(f64) -> f64;

    Z(): i64 -> root(x) scale(x)? total:Sum(x) => { total + start };
    Sum(x): i64 -> n:number(x)? below:(e(x, y) value:Sum(y))* => { n.map_or(0, |n| (**n).into()) + below.iter().sum::<i64>() };
} {
    #[test]
    fn sums() {
        let mut graph = sums::Graph::new();
        let [a, b] = ["a", "b"].map(|name| graph.node(name));
        graph.extend([sums::Edge::Root(a), sums::Edge::E(a, b), sums::Edge::Number(b, &20_i8)]);
        assert_eq!(sums::parse(&graph, &300).unwrap(), 320);
    }
});
