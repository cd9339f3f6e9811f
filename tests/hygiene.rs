//! Expansions need no `std`, take no name from around them, and pass strict lints.

#![no_std]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unused_results, clippy::pedantic)]

/// Every name that an expansion might lean on means something else here.
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadows {
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Ok;
    pub struct Err;
    pub struct Some;
    pub struct None;
    pub struct Default;
    pub struct Into;
    pub struct From;
    pub struct Iterator;
    pub struct NodeId;
    pub struct ParseError;
    pub struct u32;
    pub struct usize;
    pub struct bool;
    pub const edges: () = ();
    pub const run: () = ();
    pub const r0: () = ();
    pub mod core {}
    pub mod rt {}
}

macro_rules! under {
    ($($method:ident),*) => {$(
        #[doc = stringify!($method)]
        pub mod $method {
            #[allow(unused_imports, clippy::wildcard_imports)]
            use crate::shadows::*;

            hrg::hr_grammar! {
                /// Sums.
                #[parser($method)]
                pub grammar sums(graph: i64, stack: &mut i64);

                terminal number(_): i64;

                Z(): i64 -> root(x) total:T(x) => { total + graph };
                T(x): i64 -> n:number(x)? below:(e(x, y) value:T(y))* => {
                    *stack += 1;
                    n.map_or(0, |n| *n) + below.iter().sum::<i64>()
                };
            }
        }

        #[test]
        fn $method() {
            use $method::sums::{Edge, Graph, parse};
            let (mut graph, mut calls) = (Graph::new(), 0);
            let (a, b) = (graph.add_node(), graph.add_node());
            graph.extend([Edge::Root(a), Edge::E(a, b), Edge::Number(a, 1), Edge::Number(b, 20)]);
            assert_eq!((parse(&graph, 300, &mut calls), calls), (Ok(321), 2));
        }
    )*};
}

under!(psr, ptd, general);
