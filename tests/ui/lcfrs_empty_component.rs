hrg::lcfrs_grammar! {
    grammar wrap;

    S(x y) -> A(x, y);
    A("a", ) -> ();
}

fn main() {}
