//! `*`, `+` and `?` under every method.

macro_rules! under {
    ($($method:ident),*) => {$(
        mod $method {
            hrg::hr_grammar! {
                #[parser($method)]
                grammar menu;

                terminal price(_): u32;

                Menu(): String -> root(x)
                    groups:(group(x, y) items:(item(y, z) p:price(z)? => { format!("{z}:{p:?}") })+ => { items.join("+") })*
                    notes:note(x, w)*
                    marks:(flag(x, v) m:Mark(v))*
                    => { format!("{groups:?} {:?} {marks:?}", notes.iter().map(|edge| edge.index()).collect::<Vec<_>>()) };
                Mark(v): usize -> () => { v.index() };
            }
            use menu::Edge::{Flag, Group, Item, Note, Price, Root};

            fn graph(nodes: usize, edges: impl Fn(&dyn Fn(usize) -> hrg::NodeId) -> Vec<menu::Edge>) -> menu::Graph {
                let mut graph = menu::Graph::new();
                (0..nodes).for_each(|_| _ = graph.add_node());
                graph.extend(edges(&hrg::NodeId::new));
                graph
            }

            #[test]
            fn values_come_in_input_order() {
                let graph = graph(10, |n| vec![
                    Note(n(0), n(9)), Group(n(0), n(2)), Item(n(1), n(5)), Flag(n(0), n(7)), Item(n(2), n(4)), Root(n(0)),
                    Item(n(2), n(3)), Price(n(3), 30), Group(n(0), n(1)), Note(n(0), n(8)), Flag(n(0), n(6)),
                ]);
                assert_eq!(menu::parse(&graph).unwrap(), r#"["4:None+3:Some(30)", "5:None"] [0, 9] [7, 6]"#);

                let derivation = menu::derive(&graph).unwrap();
                assert_eq!(derivation.steps().map(|step| step.name()).collect::<Vec<_>>(), ["Menu0", "Mark0", "Mark0"]);
                let edges: Vec<_> = derivation.root().edges().map(hrg::EdgeId::index).collect();
                assert_eq!(edges, [5, 1, 4, 6, 7, 8, 2, 0, 9, 3, 10]);
            }

            #[test]
            fn counts_are_enforced() {
                assert_eq!(menu::parse(&graph(1, |n| vec![Root(n(0))])).unwrap(), "[] [] []");
                assert!(menu::recognize(&graph(2, |n| vec![Root(n(0)), Group(n(0), n(1))])).is_err());
                let two_prices = graph(3, |n| vec![Root(n(0)), Group(n(0), n(1)), Item(n(1), n(2)), Price(n(2), 1), Price(n(2), 2)]);
                assert!(menu::recognize(&two_prices).is_err());
            }
        }
    )*};
}

under!(psr, ptd, general);

#[test]
fn messages_show_the_repetition_and_no_helper() {
    let text = "grammar g; Z() -> root(x) a(x, y)* (a(x, z) mark(z))*;";
    for method in [hrg::dynamic::Method::Psr, hrg::dynamic::Method::Ptd] {
        let errors =
            hrg::dynamic::Grammar::load(text, &hrg::dynamic::Options::new().method(method)).unwrap_err().to_string();
        assert!(
            errors.contains("a(x, y)") && errors.contains("(a(x, z) mark(z))") && !errors.contains("Z(x"),
            "{errors}"
        );
    }
}
