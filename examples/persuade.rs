//! Puts a meaning graph into words.
//!
//! Each verb is an edge from its event to its arguments. Someone who is persuaded, or who tries, is also the one
//! who acts in the embedded event, so that node is shared, and the graph is no tree.

/// What is said of a subject, such as `try` and `to believe it`.
struct Predicate {
    verb: &'static str,
    rest: String,
}

impl Predicate {
    fn infinitive(&self) -> String {
        format!("to {} {}", self.verb, self.rest)
    }

    fn sentence(&self, subject: &str) -> String {
        let verb = if self.verb == "try" { "tries".to_string() } else { format!("{}s", self.verb) };
        format!("{subject} {verb} {}", self.rest)
    }
}

hrg::hr_grammar! {
    grammar meaning(name: &dyn Fn(hrg::NodeId) -> String);

    Sentence(): String -> said:Clause(event, who) => { said.sentence(&name(who)) };

    /// An event and the one who acts in it.
    Clause(r, x): Predicate
        -> per(r, x, y, z) what:Clause(z, y)
            => { Predicate { verb: "persuade", rest: format!("{} {}", name(y), what.infinitive()) } }
        | try(r, x, z) what:Clause(z, x)
            => { Predicate { verb: "try", rest: what.infinitive() } }
        | bel(r, x, y)
            => { Predicate { verb: "believe", rest: name(y) } }
        | bel(r, x, y) what:Clause(y, z)
            => { Predicate { verb: "believe", rest: format!("that {}", what.sentence(&name(z))) } }
        | bel(r, x, y) what:Clause(y, x)
            => { Predicate { verb: "believe", rest: format!("itself {}", what.infinitive()) } };
}

fn main() -> Result<(), hrg::TextError> {
    for text in [
        r#"bel(e3, "the fox", "the crow") per(e1, "the owl", "the fox", e2) try(e2, "the fox", e3)"#,
        r#"bel(e1, "the crow", e2) bel(e2, "the owl", e3) try(e3, "the owl", e4) bel(e4, "the owl", "the fox")"#,
        r#"per(e1, "the owl", "the fox", e2) bel(e2, "the owl", "the crow")"#,
    ] {
        let graph: meaning::Graph = text.parse()?;
        let name = |node| graph.node_name(node).unwrap_or("someone").to_string();
        match meaning::parse(&graph, &name) {
            Ok(words) => println!("{text}\n  means: {words}"),
            Err(error) => println!("{text}\n  means nothing: {error}"),
        }
    }
    Ok(())
}
