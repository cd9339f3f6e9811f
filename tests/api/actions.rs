//! Values, payloads, extra arguments and fallible actions.

use hrg::{NodeId, ParseError, hr_grammar};

hr_grammar! {
    /// Directory trees.
    #[parser(psr)]
    pub grammar disk;

    terminal file(_): u64;

    Disk(): u64 -> root(x) total:Entry(x) => { total };

    Entry(x): u64 -> size:file(x) => { *size }
        | dir(x) total:Listing(x) => { total };

    Listing(x): u64 -> rest:Listing(x) holds(x, y) size:Entry(y) => { rest + size }
        | #[name(Empty)] () => { 0 };
}

#[test]
fn payloads_reach_actions_and_steps_name_their_parts() -> Result<(), ParseError> {
    let mut graph = disk::Graph::new();
    let (home, notes) = (graph.add_node(), graph.add_node());
    let holds = graph.add_edge(disk::Edge::Holds(home, notes));
    graph.add_edge(disk::Edge::File(notes, 120));
    graph.add_edge(disk::Edge::Dir(home));
    graph.add_edge(disk::Edge::Root(home));
    assert_eq!(disk::parse(&graph)?, 120);
    assert_eq!(graph.clone().edges()[1], disk::Edge::File(notes, 120));

    use disk::Rule::{Disk0, Empty, Entry0, Entry1, Listing0};
    let derivation = disk::derive(&graph)?;
    assert_eq!(
        derivation.steps().map(|step| step.rule()).collect::<Vec<_>>(),
        [Disk0, Entry1, Listing0, Empty, Entry0]
    );
    let listing = derivation.steps().nth(2).unwrap();
    assert_eq!(listing.nodes().collect::<Vec<_>>(), [home, notes]);
    assert_eq!(listing.edges().collect::<Vec<_>>(), [holds]);
    assert_eq!(listing.children().map(|child| child.rule()).collect::<Vec<_>>(), [Empty, Entry0]);
    Ok(())
}

#[derive(Debug, PartialEq)]
pub enum Failure {
    Rejected(hrg::ErrorKind),
    Forbidden(NodeId),
}

impl From<ParseError> for Failure {
    fn from(error: ParseError) -> Self {
        Self::Rejected(error.kind())
    }
}

macro_rules! logging {
    ($($method:ident),*) => {$(
        hr_grammar! {
            #[parser($method)]
            grammar $method(log: &mut Vec<usize>, forbidden: Option<NodeId>);
            type Error = Failure;

            Z(): usize -> root(x) size:T(x) => { size };
            T(y): usize -> rest:T(y) e(y, z) below:T(z) => {
                if forbidden == Some(z) {
                    Err(Failure::Forbidden(z))?;
                }
                log.push(z.index());
                rest + below
            }
            | () => { return Ok(1) };
        }

        #[test]
        fn $method() {
            let (graph, mut log) = ("0 1 2 3 4 e(0, 3) e(1, 2) root(0) e(0, 1) e(1, 4)".parse().unwrap(), Vec::new());
            assert_eq!($method::parse(&graph, &mut log, None), Ok(5));
            assert_eq!(std::mem::take(&mut log), [3, 2, 4, 1], "children first, and in written order");

            let four = NodeId::new(4);
            assert_eq!($method::Parser::new().parse(&graph, &mut log, Some(four)), Err(Failure::Forbidden(four)));
            assert_eq!(std::mem::take(&mut log), [3, 2], "the first error ends the actions");

            let graph = "root(0) e(0, 1) e(1, 2) e(2, 0)".parse().unwrap();
            assert!(matches!($method::parse(&graph, &mut log, None), Err(Failure::Rejected(_))));
            assert_eq!(log, [], "no action runs for a graph that is rejected");
        }
    )*};
}

logging!(psr, ptd, general);

/// Neither `Clone` nor `Debug` nor `PartialEq`.
pub struct Opaque(&'static str);

hr_grammar! {
    grammar odd_names;

    terminal r#type(_): Opaque;
    terminal arg0(_, _) = "ARG0";

    Z(): (&'graph str, Box<dyn Fn(usize) -> usize>) -> while(in) try(in, in) arg0(in, self) if(self, _) name:type(self) self() f:Add(in)
        => { (name.0, f) };
    Add(x): Box<dyn Fn(usize) -> usize> -> mut id:fn(x) => {
        id = hrg::EdgeId::new(id.index() + "};'".len());
        Box::new(move |n| n + id.index())
    };
}

#[test]
fn keywords_are_labels_and_values_may_borrow() {
    use odd_names::Edge::{Arg0, Fn, If, Self_, Try, Type, While};
    let mut graph = odd_names::Graph::new();
    let [a, b, c] = [(); 3].map(|()| graph.add_node());
    graph.extend([While(a), Fn(a), Try(a, a), Arg0(a, b), If(b, c), Type(b, Opaque("it")), Self_()]);
    let (name, add) = odd_names::parse(&graph).unwrap();
    assert_eq!((name, add(10)), ("it", 14));
    assert_eq!(graph.to_string(), "while(0) fn(0) try(0, 0) ARG0(0, 1) if(1, 2) type(1) self()");
}

hr_grammar!("tests/grammars/with_actions.hrg");

#[test]
fn a_grammar_file_may_have_actions() {
    assert_eq!(with_actions::parse(&"first(a) next(a, b) next(b, c)".parse().unwrap(), '}').unwrap(), "}}");
}

hr_grammar! {
    grammar again;
    Z(): usize -> coin(x) rest:Z() => { rest + 1 } | () => { 0 };
}

#[test]
fn the_start_symbol_may_recur() {
    let graph = "coin(a) coin(b) coin(c)".parse().unwrap();
    assert_eq!((again::parse(&graph), again::parse(&again::Graph::new())), (Ok(3), Ok(0)));
    assert_eq!(
        again::derive(&graph).unwrap().steps().map(|step| step.edges().count()).collect::<Vec<_>>(),
        [1, 1, 1, 0]
    );
}
