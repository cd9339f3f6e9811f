//! `#[find]` as users meet it, compiled and loaded. The search itself is held against brute force in `general`.

#![deny(warnings)]

use hrg::dynamic::{self, Grammar, Options};
use hrg::{Budget, EdgeId, ErrorKind, NodeId, ParseError, hr_grammar};

hr_grammar!("grammars/network.hrg");

hr_grammar! {
    grammar circuit;

    #[undirected] terminal r(_, _): f64;

    #[find]
    Net(a, z): f64 -> ohms:r(a, z) => { *ohms }
        | first:Net(a, m) second:Net(m, z) => { first + second }
        | first:Net(a, z) second:Net(a, z) => { 1.0 / (1.0 / first + 1.0 / second) };
}

#[test]
fn a_bridge_falls_into_its_five_arms() {
    let mut graph = circuit::Graph::new();
    let [top, left, right, bottom, inner] = ["top", "left", "right", "bottom", "inner"].map(|name| graph.node(name));
    let arms = [(top, left), (top, right), (left, right), (left, bottom), (right, bottom), (bottom, top)];
    graph.extend(arms.map(|(from, to)| circuit::Edge::R(from, to, 6.0)));
    graph.extend([circuit::Edge::R(inner, left, 1.0), circuit::Edge::R(inner, right, 2.0)]);

    let found = circuit::find_net(&graph).unwrap();
    assert_eq!(found.iter().map(|net| net.value).collect::<Vec<_>>(), [6.0, 6.0, 2.0, 6.0, 6.0, 6.0]);
    assert_eq!(found[2].edges, [2, 6, 7].map(EdgeId::new));
    assert_eq!(found[2].nodes[2..], [inner]);
    assert_eq!(found[2].derivation.root().rule(), circuit::Rule::Net2);
}

#[derive(Debug, PartialEq)]
enum Fault {
    Search(ErrorKind),
    TooLong(usize),
}

impl From<ParseError> for Fault {
    fn from(error: ParseError) -> Self {
        Fault::Search(error.kind())
    }
}

hr_grammar! {
    grammar lists<'a>(longest: usize, heads: &'a mut Vec<NodeId>);
    type Error = Fault;

    Whole(): usize -> head(x) length:Tail(x) => { length };
    #[find] LinkedList(x): usize -> head(x) length:Tail(x) => {
        heads.push(x);
        if length > longest { Err(Fault::TooLong(length))? } else { length }
    };
    #[find] Tail(x): usize -> last(x) => { 1 } | next(x, y) rest:Tail(y) => { 1 + rest };
}

#[test]
fn a_grammar_may_have_a_start_and_several_parts() {
    let graph: lists::Graph = "head(a) next(a, b) last(b) next(c, d) last(d) head(e) last(e) z".parse().unwrap();
    let mut heads = Vec::new();
    let values =
        |found: Vec<hrg::Match<'_, lists::Rule, usize>>| found.iter().map(|each| each.value).collect::<Vec<_>>();
    assert_eq!(lists::find_linked_list(&graph, 2, &mut heads).map(values), Ok(vec![2, 1]));
    assert_eq!(heads, [0, 4].map(NodeId::new));
    assert_eq!(lists::find_tail(&graph, 0, &mut heads).map(values), Ok(vec![2, 2, 1]));
    assert_eq!(lists::find_linked_list(&graph, 1, &mut heads).map(values), Err(Fault::TooLong(2)));
    assert_eq!(lists::parse(&"head(a) last(a)".parse().unwrap(), 0, &mut heads), Ok(1));

    let mut hasty = lists::Parser::new().with_budget(Budget::default().with_steps(2));
    assert_eq!(hasty.find_tail(&graph, 0, &mut heads).map(values), Err(Fault::Search(ErrorKind::BudgetExceeded)));
}

fn load(text: &str) -> Grammar {
    Grammar::load(text, &Options::new()).unwrap()
}

#[test]
fn matches_have_the_users_numbers_and_rules() {
    let grammar = load("grammar g; ignore(_, _) = \"note\"; #[find] Run(a, z) -> a = z end(a) | e(a, m) Run(m, z);");
    assert!(grammar.finder("Walk").is_none());
    let graph: dynamic::Graph = "note(n, b) other(a) e(a, b) e(b, c) end(c)".parse().unwrap();
    let found = grammar.finder("Run").unwrap().find(&graph).unwrap();
    let [run] = &found[..] else { panic!("{found:?}") };
    assert_eq!(run.edges, [2, 3, 4].map(EdgeId::new));
    assert_eq!(run.nodes.iter().map(|&node| graph.node_name(node).unwrap()).collect::<Vec<_>>(), ["a", "c", "b"]);
    let shown = run.derivation.display(&graph).to_string();
    assert_eq!(shown.lines().last(), Some("    Run(c, c) -> end(c)  [Run0]"));
}

#[test]
fn shared_parts_cannot_be_searched() {
    let text = "grammar g; #[find] Use(x) -> uses(x, &y) Term(y); #[shared] Term(x) -> term(x);";
    let errors = Grammar::load(text, &Options::new()).unwrap_err().to_string();
    assert!(errors.contains("`Use` cannot be searched for, because it has `uses(x, &y)`"), "{errors}");
}

#[test]
#[ignore = "needs HRG_DATA"]
fn real_networks_have_their_blocks() {
    let data =
        std::path::PathBuf::from(std::env::var_os("HRG_DATA").expect("HRG_DATA names the folder of outside data"));
    let loaded = load(include_str!("../grammars/network.hrg"));
    // With each, how many branches its blocks have.
    for (name, blocks, branches) in
        [("resnet50", 16, 2), ("densenet121", 58, 2), ("inception_v1", 9, 4), ("squeezenet", 8, 2)]
    {
        let document =
            hrg::formats::open(data.join(format!("networks/light_{name}.dot"))).unwrap().next().unwrap().unwrap();
        let found = network::find_block(&document.to_graph().unwrap()).unwrap();
        assert_eq!(found.len(), blocks, "{name}");
        assert!(found.iter().all(|block| block.derivation.root().children().count() == branches), "{name}");
        let same = loaded.finder("Block").unwrap().find(&loaded.select(&document)).unwrap();
        assert!(same.iter().map(|block| &block.edges).eq(found.iter().map(|block| &block.edges)), "{name}");
    }
}
