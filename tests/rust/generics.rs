//! Which items take which generic parameters.

use hrg::hr_grammar;

/// As many crates have it, beside the grammar.
type Result<T> = std::result::Result<T, hrg::ParseError>;

pub trait Weighed {
    type Unit: Copy + Into<u64>;
}

pub struct Grams;

impl Weighed for Grams {
    type Unit = u16;
}

crate::under!([psr, ptd, general] hr_grammar! {
    grammar tree<'a, 'b, T, W: Weighed + ?Sized, Out, const N: usize>(#[graph] input, seen: &mut Vec<&'a str>, extra: Out)
    where T: Clone + 'a, Out: From<u64> + Clone;

    terminal name(_): &'a str;
    terminal note(_): &'b str;
    terminal tag(_): [T; N];
    terminal weight(_): W::Unit;

    Z(): (Vec<[T; N]>, Out, Out) -> root(x) tags:(t:tag(x) => { t.clone() })? total:Node(x)
        => { (Vec::from_iter(tags), total.into(), extra.clone()) };
    Node(x): u64 -> name:name(x) note(x)? weight:weight(x) below:(e(x, y) sum:Node(y))* => {
        seen.extend([*name, if input.node_name(x).is_some() { "named" } else { "unnamed" }]);
        (*weight).into() + below.iter().sum::<u64>()
    };
} {
    #[test]
    fn payloads_values_and_arguments_are_generic() -> Result<()> {
        use tree::Edge::{E, Name, Root, Tag, Weight};
        let text = String::from("top leaf");
        let mut seen = Vec::new();
        let value = {
            let mut graph: tree::Graph<'_, 'static, char, Grams, 2> = tree::Graph::new();
            let top = graph.node("top");
            let leaf = graph.add_node();
            graph.extend([Root(top), Name(top, &text[..3]), Weight(top, 5), Tag(top, ['a', 'b']), E(top, leaf)]);
            assert!(tree::recognize(&graph).is_err());
            graph.extend([Name(leaf, &text[4..]), Weight(leaf, 7)]);
            assert_eq!(graph.clone(), graph);
            assert_eq!(format!("{:?}", graph.edges()[3]), format!("Tag({top:?}, ['a', 'b'])"));
            assert_eq!(tree::Parser::new().derive(&graph)?.steps().count(), 3);
            tree::parse(&graph, &mut seen, 1_u128)?
        };
        assert_eq!(value, (vec![['a', 'b']], 12, 1));
        assert_eq!(seen, ["leaf", "unnamed", "top", "named"], "what is borrowed outlives the graph");
        Ok(())
    }
});

hr_grammar! {
    grammar zero<T: Default>;
    Z(): T -> root(x) => { T::default() };
}

#[test]
fn edge_does_not_take_a_parameter_that_no_payload_uses() {
    let graph: zero::Graph = "root(a)".parse().unwrap();
    assert_eq!(zero::parse::<u8>(&graph), Ok(0));
    assert_eq!(zero::Parser::new().parse::<String>(&graph), Ok(String::new()));
}

hr_grammar! {
    grammar mapped<I, Item, F: Fn(Item) -> usize>(size: F) where I: Iterator<Item = Item>, Item: Clone;
    terminal next(_): I::Item;
    Z(): usize -> item:next(x) => { size(item.clone()) };
}

#[test]
fn edge_keeps_the_part_of_a_bound_that_it_can_state() {
    let mut graph = mapped::Graph::<std::str::Chars<'_>>::new();
    let node = graph.add_node();
    graph.add_edge(mapped::Edge::Next(node, 'é'));
    assert_eq!(mapped::parse(&graph, char::len_utf8), Ok(2));
}

/// Has the name of an item of the generated module.
pub trait Rule {
    const NAME: &'static str;
}

impl Rule for u8 {
    const NAME: &'static str = "byte";
}

#[derive(Debug, PartialEq)]
pub struct Refused<T>(Option<T>);

impl<T> From<hrg::ParseError> for Refused<T> {
    fn from(_: hrg::ParseError) -> Self {
        Self(None)
    }
}

hr_grammar! {
    grammar picky<T: super::Rule + Copy>(allows: impl Fn(T) -> bool);
    type Error = Refused<T>;
    terminal value(_): T;
    Z(): &'static str -> &value:value(x) => { if allows(value) { T::NAME } else { Err(Refused(Some(value)))? } };
}

#[test]
fn the_error_type_may_be_generic() {
    let (graph, _) = picky::Graph::from_edges([7_u8], |value, keys| picky::Edge::Value(keys.node(()), value));
    assert_eq!(picky::parse(&graph, |value| value < 9), Ok("byte"));
    assert_eq!(picky::parse(&graph, |value| value < 5), Err(Refused(Some(7))));
}

pub struct Wrapper<T> {
    inner: T,
}

hr_grammar!("tests/rust/generic.hrg");
hr_grammar! { #[parser(general)] grammar renamed = "tests/rust/generic.hrg"; }

#[test]
fn a_file_has_the_same_notation() {
    macro_rules! check {
        ($module:ident) => {
            let mut graph = $module::Graph::new();
            let [table, row] = ["table", "first"].map(|name| graph.node(name));
            graph.extend([$module::Edge::Root(table), $module::Edge::Has(table, row)]);
            graph.add_edge($module::Edge::Row(row, ("sizes", [1_u8, 5, 9])));
            let mut seen = Vec::new();
            let rows = $module::parse(&graph, (2, 8), &mut seen).unwrap();
            assert_eq!((Vec::from_iter(rows), seen), (vec![("first".to_string(), vec![2, 5, 8])], vec!["sizes"]));
        };
    }
    check!(from_file);
    check!(renamed);
}
