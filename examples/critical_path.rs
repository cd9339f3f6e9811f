//! Finds the longest chain of work in a task graph, in which a task may be needed by any number of others.

hrg::hr_grammar! {
    grammar plan;

    terminal task(_): Work;

    // The tasks that nothing needs. Every other one is reached through a reference.
    Plan(): Option<Chain> -> ends:Task(_)* => { ends.into_iter().max() };

    // Each task's chain is worked out once, and lent to all that need it.
    #[shared]
    Task(x): Chain -> work:task(x) needed:(needs(x, &y) chain:Task(y))* => {
        let longest = needed.into_iter().max();
        let before = longest.map(|chain| chain.last.clone());
        Chain { days: work.days + longest.map_or(0, |chain| chain.days), last: Rc::new(Link { name: work.name, before }) }
    };
}

use std::rc::Rc;

struct Work {
    name: &'static str,
    days: u32,
}

/// Tasks that must follow one another. Chains compare by their length in days.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Chain {
    days: u32,
    last: Rc<Link>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Link {
    name: &'static str,
    before: Option<Rc<Link>>,
}

/// A task's name, its days, and the tasks that it needs.
type Row<'a> = (&'static str, u32, &'a [&'static str]);

const HOUSE: &[Row<'_>] = &[
    ("foundation", 10, &[]),
    ("walls", 15, &["foundation"]),
    ("roof", 8, &["walls"]),
    ("wiring", 5, &["walls"]),
    ("plaster", 6, &["roof", "wiring"]),
    ("garden", 12, &["foundation"]),
];

fn critical_path(rows: &[Row<'_>]) -> Result<String, hrg::ParseError> {
    let mut graph = plan::Graph::new();
    for &(name, days, needs) in rows {
        let task = graph.node(name);
        graph.add_edge(plan::Edge::Task(task, Work { name, days }));
        for need in needs {
            let need = graph.node(need);
            graph.add_edge(plan::Edge::Needs(task, need));
        }
    }
    let Some(chain) = plan::parse(&graph)? else { return Ok("nothing to do".to_string()) };
    let mut names: Vec<_> =
        std::iter::successors(Some(&chain.last), |link| link.before.as_ref()).map(|link| link.name).collect();
    names.reverse();
    Ok(format!("{} days: {}", chain.days, names.join(", ")))
}

fn main() {
    let circular: &[Row<'_>] = &[("permit", 20, &["drawings"]), ("drawings", 5, &["permit"])];
    for rows in [HOUSE, circular] {
        println!("{}", critical_path(rows).unwrap_or_else(|error| format!("no plan: {error}")));
    }
}

#[test]
fn the_longest_chain_is_found() {
    assert_eq!(critical_path(HOUSE).unwrap(), "39 days: foundation, walls, roof, plaster");
}
