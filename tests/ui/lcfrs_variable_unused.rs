hrg::lcfrs_grammar! {
    grammar drop;

    S(x) -> A(x, y);
    A("a", "b") -> ();
}

fn main() {}
