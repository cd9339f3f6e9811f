//! Types of every shape, written out or handed over by `macro_rules!`, and names in any script.

use hrg::hr_grammar;

macro_rules! constant {
    ($($visibility:vis $name:ident: $ty:ty = $value:expr, $pattern:pat,)*) => {$(
        hr_grammar! {
            $visibility grammar $name<T: Clone>(_unused: $ty, _generic: T);
            terminal a(_): $ty;
            Z(): $ty -> $pattern:Y(x) value:X(x) => { value };
            Y(x): $ty -> a(x) => { $value };
            X(x): $ty -> () => { $value };
        }

        #[test]
        fn $name() {
            let (graph, _) = $name::Graph::from_edges([()], |(), keys| $name::Edge::A(keys.node(0), $value));
            let _: $ty = $name::parse(&graph, $value, ()).unwrap();
            assert_eq!(graph.clone().edge_count(), 1);
        }
    )*};
}

constant! {
    procedure: fn() = || (), _,
    pub function: fn(u8) -> u8 = |n| n, _,
    pub(crate) curried: fn() -> fn() = || || (), _,
    higher: for<'x> fn(&'x str) -> &'x str = str::trim, _,
    elided: fn(&str) -> &str = str::trim, _,
    wide: *const dyn Send = &(), _,
    qualified: <[u8; 1 << 1] as IntoIterator>::Item = 2, _,
    either: Result<u8, u8> = Ok(1), Ok(_) | Err(_),
}

hr_grammar! {
    grammar arrows;
    terminal a(_): for<'graph> fn(&'graph str);
    Z(): fn() -> f:Y(x) => { || () };
    Y(x): Box<dyn Fn() -> Vec<Vec<u8>>>-> a(x) => { Box::new(Vec::new) };
    Y(x): std::boxed::Box<dyn Fn() -> Vec<Bytes>> -> b(x) => { Box::new(Vec::new) };
}

type Bytes = Vec<u8>;

#[test]
fn the_last_arrow_is_the_rules_and_a_type_may_be_spelled_in_two_ways() {
    let (graph, _) = arrows::Graph::from_edges([0], |key, keys| arrows::Edge::B(keys.node(key)));
    assert!(arrows::parse(&graph).is_ok());
}

crate::under!([psr, ptd, general] hr_grammar! {
    grammar words;
    terminal word(_): &'graph str;
    terminal mark(_): Option<&'static str>;
    terminal fixed(_): &'static str;
    Z(): &'graph str -> &word:word(x) mark(x)? fixed(x)? => { word };
} {
    #[test]
    fn a_payload_may_borrow_for_graph() {
        let text = String::from("hello");
        let (graph, _) = words::Graph::from_edges([&*text], |word, keys| words::Edge::Word(keys.node(0), word));
        assert_eq!(words::parse(&graph.clone()), Ok("hello"));
    }
});

mod scripts {
    hrg::hr_grammar! {
        grammar हिन्दी;
        Z(): usize -> संख्या:क्षेत्र(बिन्दु) ชื่อ(บ้าน, बिन्दु) தமிழ்(บ้าน) a·b(บ้าน) => { संख्या.index() + बिन्दु.index() };
    }

    #[test]
    fn names_keep_their_combining_marks() {
        use हिन्दी::Edge;
        let mut graph = हिन्दी::Graph::new();
        let [house, point] = ["house", "point"].map(|name| graph.node(name));
        graph.extend([Edge::ชื่อ(house, point), Edge::தமிழ்(house), Edge::क्षेत्र(point), Edge::A·b(house)]);
        assert_eq!(हिन्दी::parse(&graph), Ok(3));
        assert_eq!(graph.to_string().parse::<हिन्दी::Graph>().as_ref(), Ok(&graph));
    }
}
