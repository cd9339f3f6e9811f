//! Patterns as bindings, imports, and lint attributes.

pub struct Point {
    x: i32,
    y: i32,
}

pub struct Boxed<T>(T);

crate::under!([psr, ptd, general] hr_grammar! {
    grammar shapes((scale, _): (i32, bool));

    use std::cmp::max;
    use super::{Boxed as Wrapped, Point};
    #[cfg(any())]
    use no::such::item;

    terminal pair(_): (i32, i32);
    terminal at(_): Point;

    Z(): Vec<i32> -> use(n) (a, b):pair(n) [first, ..]:Row(n) &Point { x, y: height }:at(n) Wrapped(mut inner):Inner(n)
        whole @ (left, _):Two(n) ref kept:Count(n) super::Boxed::<i32>(again):Inner(n) ():Nothing(n)
        n:(ref(n, m) &(m, _):pair(m) => { m })* => {
            inner += *kept;
            [max(*a, *b), first, x, height, inner, whole.1 + left, again, n[0]].map(|value| value * scale).to_vec()
        };
    Row(x): [i32; 3] -> () => { [3, 0, 0] };
    Inner(x): Boxed<i32> -> () => { Boxed(6) };
    Two(x): (i32, i32) -> () => { (3, 5) };
    Count(x): i32 -> () => { 1 };
    Nothing(x) -> ();
} {
    #[test]
    fn any_irrefutable_pattern_binds_and_may_hide_a_node() {
        use shapes::Edge::{At, Pair, Ref, Use};
        let mut graph = shapes::Graph::new();
        let [n, m] = ["n", "m"].map(|name| graph.node(name));
        graph.extend([Use(n), Pair(n, (1, 2)), At(n, Point { x: 4, y: 5 }), Ref(n, m), Pair(m, (9, 0))]);
        assert_eq!(shapes::parse(&graph, (10, true)), Ok(vec![20, 30, 40, 50, 70, 80, 60, 90]));
    }
});

#[deprecated]
fn old(value: usize) -> usize {
    value + 1
}

// Without its attributes, none of these actions would compile in this crate.
hrg::hr_grammar! {
    grammar linted;

    #[allow(deprecated)]
    Z(): usize -> a(x) rounds:(e(x, y) n:Y(y) => { old(n) })* => { old(rounds.iter().sum()) } | b(x) => { old(0) };

    #[expect(deprecated, reason = "only one alternative needs it")]
    Y(y): usize -> c(y) => { old(10) } | #[allow(non_snake_case)] Edge_Id:d(y) => { Edge_Id.index() };
}

#[test]
fn lint_attributes_reach_every_action_of_their_rule() {
    assert_eq!(linted::parse(&"a(x) e(x, y) c(y)".parse().unwrap()), Ok(13));
    assert_eq!(linted::parse(&"b(x)".parse().unwrap()), Ok(1));
}
