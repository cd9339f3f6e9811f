//! Prints the nested structure of BPMN processes, or the place where one has none.
//!
//! Run with `cargo run --example bpmn`, or with `cargo run --example bpmn -- FILE…` for your own files.

use std::collections::LinkedList;
use std::process::ExitCode;

use hrg::formats::{Document, Element, Error, FromElement};

hrg::hr_grammar! {
    /// Block-structured processes. `grammars/bpmn.hrg` goes further: it also has starts that meet, gateways that close
    /// several blocks, boundary events and inclusive gateways.
    #[parser(general)]
    grammar process;

    terminal start(_): Name = "startEvent";
    terminal end(_): Name = "endEvent";
    terminal task(_): Name = "task" | .. "Task" | "callActivity" | "subProcess" | "adHocSubProcess" | "transaction"
        | "intermediateCatchEvent" | "intermediateThrowEvent";
    #[from(name)] terminal exclusiveGateway(_): String = "exclusiveGateway" | "eventBasedGateway";
    terminal and(_) = "parallelGateway";
    terminal flow(_, _) = "sequenceFlow";

    Process(): Steps -> parts:(s:start(a) all:Spawn(a)+ => { row([step(s), parallel(all)]) })+ => { choice(parts) };

    // A path leaves its first node by one flow, and enters its last by one. Flows may meet or fork at a task.
    Path(a, z): Steps -> flow(a, z) => { row([]) }
        | flow(a, m) rest:Merge(m, z) => { rest }
        | flow(a, m) and(m) rest:Fork(m, z) => { rest };
    Merge(m, z): Steps -> t:task(m) rest:Fork(m, z) => { row([step(t), rest]) }
        | first:Decision(m, x) rest:Branch(x, z) => { row([first, rest]) };
    Fork(a, z): Steps -> path:Path(a, z) => { path }
        | first:Threads(a, j) and(j) rest:Fork(j, z) => { row([first, rest]) };
    Branch(x, z): Steps -> path:Path(x, z) => { path }
        | first:Branches(x, m) rest:Merge(m, z) => { row([first, rest]) };

    // The blocks. A decision is a gateway that chooses, or a loop with such a gateway as its way out.
    Threads(a, j): Steps -> one:Fork(a, j) more:Fork(a, j)+ => { parallel(with(one, more)) };
    Branches(x, m): Steps -> one:Branch(x, m) more:Branch(x, m)+ => { choice(with(one, more)) };
    Decision(m, x): Steps -> question:exclusiveGateway(m) m = x back:Branch(m, m)*
            => { repeat(step(question), back) }
        | body:Merge(m, n) test:Decision(n, x) back:Branch(x, m)+ => { repeat(row([body, test]), back) };

    // Paths that run to an end of their own.
    Last(a): Steps -> flow(a, m) rest:Rest(m) => { rest } | flow(a, m) and(m) all:Spawn(m)+ => { parallel(all) };
    Rest(m): Steps -> e:end(m) => { step(e) }
        | t:task(m) all:Spawn(m)* => { row([step(t), parallel(all)]) }
        | first:Decision(m, x) any:Exit(x)+ => { row([first, choice(any)]) };
    Spawn(a): Steps -> path:Last(a) => { path }
        | first:Threads(a, j) and(j) all:Spawn(j)+ => { row([first, parallel(all)]) };
    Exit(x): Steps -> path:Last(x) => { path } | first:Branches(x, m) rest:Rest(m) => { row([first, rest]) };
}

/// What a node is called: its `name`, or else its id.
struct Name(String);

impl FromElement for Name {
    fn from_element(node: Element<'_>) -> Result<Name, Error> {
        let name = node.attribute("name").filter(|name| !name.trim().is_empty());
        Ok(Name(name.or(node.nodes().next()).unwrap_or_default().to_owned()))
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

/// Blocks one after another. Two such lists are joined in constant time.
type Steps = LinkedList<Block>;

enum Block {
    Do(String),
    Choice(Vec<Steps>),
    Parallel(Vec<Steps>),
    /// The body, and what happens on the way back to its start.
    Loop(Steps, Steps),
}

fn step(name: impl AsRef<str>) -> Steps {
    let words: Vec<&str> = name.as_ref().split_whitespace().collect();
    if words.is_empty() { Steps::new() } else { [Block::Do(words.join(" "))].into() }
}

fn row<const N: usize>(parts: [Steps; N]) -> Steps {
    let mut all = Steps::new();
    parts.into_iter().for_each(|mut part| all.append(&mut part));
    all
}

fn with(one: Steps, mut more: Vec<Steps>) -> Vec<Steps> {
    more.insert(0, one);
    more
}

fn choice(mut branches: Vec<Steps>) -> Steps {
    if branches.len() > 1 { [Block::Choice(branches)].into() } else { branches.pop().unwrap_or_default() }
}

fn parallel(mut threads: Vec<Steps>) -> Steps {
    if threads.len() > 1 { [Block::Parallel(threads)].into() } else { threads.pop().unwrap_or_default() }
}

fn repeat(body: Steps, ways_back: Vec<Steps>) -> Steps {
    if ways_back.is_empty() { body } else { [Block::Loop(body, choice(ways_back))].into() }
}

/// Writes a heading, and the steps below it with one more level of indentation.
fn outline(heading: &str, steps: &Steps, depth: usize, out: &mut String) {
    let line = |depth: usize, text: &str| format!("{}{text}\n", "    ".repeat(depth));
    *out += &line(depth, heading);
    if steps.is_empty() {
        *out += &line(depth + 1, "(nothing)");
    }
    for block in steps {
        let (first, later, parts): (_, _, Vec<&Steps>) = match block {
            Block::Do(name) => {
                *out += &line(depth + 1, name);
                continue;
            }
            Block::Choice(branches) => ("either", "or", branches.iter().collect()),
            Block::Parallel(threads) => ("in parallel", "and", threads.iter().collect()),
            Block::Loop(body, back) => ("repeat", "and between rounds", vec![body, back]),
        };
        for (index, part) in parts.into_iter().enumerate() {
            outline(if index == 0 { first } else { later }, part, depth + 1, out);
        }
    }
}

/// The outline of a process. An error has the line and the name of what is at fault.
fn structure(document: &Document) -> Result<String, Error> {
    let graph: process::Graph = document.to_graph()?;
    let steps = process::parse(&graph).map_err(|error| document.explain(&graph, &error))?;
    let mut text = String::new();
    outline(&format!("process {}", document.name().unwrap_or_default()), &steps, 0, &mut text);
    Ok(text)
}

/// Prints each process of a file, and says whether all have a structure.
fn show(path: &str) -> Result<bool, Error> {
    let mut are_all_structured = true;
    for document in hrg::formats::open(path)? {
        match document.and_then(|document| structure(&document)) {
            Ok(text) => println!("{text}"),
            Err(error) => {
                println!("{error}");
                are_all_structured = false;
            }
        }
    }
    Ok(are_all_structured)
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    if paths.is_empty() {
        std::env::set_current_dir(env!("CARGO_MANIFEST_DIR"))?;
        show("examples/order.bpmn")?;
        show("examples/refund.bpmn")?;
    }
    let mut are_all_structured = true;
    for path in &paths {
        are_all_structured &= show(path)?;
    }
    Ok(if are_all_structured { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

#[test]
fn the_order_is_nested_and_the_refund_is_at_fault() {
    let first = |path: &str| structure(&hrg::formats::open(path).unwrap().next().unwrap().unwrap());
    let order = "process order
    Order received
    Check the stock
    In stock?
    either
        in parallel
            Pack the goods
        and
            repeat
                Send the invoice
                Paid?
            and between rounds
                Wait a week
        Ship the parcel
    or
        Decline the order
    Order closed
";
    assert_eq!(first("examples/order.bpmn").unwrap(), order);
    let fault = first("examples/refund.bpmn").unwrap_err().to_string();
    for gateway in
        ["7:5: `exclusiveGateway(damaged)` \"Damaged?\"", "10:5: `parallelGateway(handled)` \"Goods handled\""]
    {
        assert!(fault.contains(gateway), "{fault}");
    }
}
