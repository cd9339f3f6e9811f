//! Nothing recurses on the input, and nothing scans a node's edges again and again.

use hrg::hr_grammar;
use std::fmt::Write;

const LONG: usize = 2_000_000;

/// Counts what is printed.
struct Length(usize);

impl Write for Length {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

macro_rules! long_path {
    ($($method:ident),*) => {$(
        hr_grammar! {
            #[parser($method)]
            grammar $method;
            Z(): usize -> first(x) length:P(x) => { length };
            P(x): usize -> next(x, y) length:P(y) => { length + 1 } | () => { 0 };
        }

        #[test]
        fn $method() {
            let small_stack = std::thread::Builder::new().stack_size(256 << 10);
            let thread = small_stack.spawn(|| {
                let mut graph = $method::Graph::new();
                let nodes: Vec<_> = (0..=LONG).map(|_| graph.add_node()).collect();
                graph.extend(nodes.windows(2).map(|pair| $method::Edge::Next(pair[0], pair[1])));
                graph.add_edge($method::Edge::First(nodes[0]));
                let mut printed = Length(0);
                write!(printed, "{}", $method::derive(&graph).unwrap()).unwrap();
                assert!((LONG..200 * LONG).contains(&printed.0));
                $method::parse(&graph)
            });
            assert_eq!(thread.unwrap().join().unwrap(), Ok(LONG));
        }
    )*};
}

long_path!(psr, ptd);

hr_grammar! {
    grammar hub;
    Z(): (usize, usize) -> hub(x, y) both:t(x, y, z)* one:(e(x, w) back(w, x)?)* => { (both.len(), one.len()) };
}

/// With a scan for each lookup this would take days.
#[test]
fn a_node_may_have_very_many_edges() {
    let mut graph = hub::Graph::new();
    let (x, y) = (graph.add_node(), graph.add_node());
    for _ in 0..200_000 {
        let (z, w) = (graph.add_node(), graph.add_node());
        graph.extend([hub::Edge::T(x, y, z), hub::Edge::Back(w, x), hub::Edge::E(x, w)]);
    }
    graph.add_edge(hub::Edge::Hub(x, y));
    assert_eq!(hub::parse(&graph), Ok((200_000, 200_000)));
}

#[test]
fn a_warm_parser_allocates_nothing() {
    let graphs = ["hub(a, b) t(a, b, c) t(a, b, d) e(a, f)", "hub(a, b)"].map(|text| text.parse().unwrap());
    let mut parser = hub::Parser::new();
    let mut allocations =
        || allocation_counter::measure(|| graphs.iter().for_each(|graph| parser.recognize(graph).unwrap())).count_total;
    assert!(allocations() > 0);
    assert_eq!(allocations(), 0);
}
