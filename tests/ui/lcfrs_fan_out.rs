hrg::lcfrs_grammar! {
    grammar wrap;

    S(x y) -> A(x, y);
    A("a" x, y "a") -> A(x, y);
    A("a" "b") -> ();
}

fn main() {}
