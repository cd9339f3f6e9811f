hrg::lcfrs_grammar! {
    grammar bare;

    S(x b) -> A(x);
    A("a") -> ();
}

fn main() {}
