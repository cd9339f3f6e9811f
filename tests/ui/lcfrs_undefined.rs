hrg::lcfrs_grammar! {
    grammar wrap;

    S(x y) -> Pear(x, y);
    Pair("a", "b") -> ();
}

fn main() {}
