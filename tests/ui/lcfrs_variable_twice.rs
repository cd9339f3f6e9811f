hrg::lcfrs_grammar! {
    #[parser(general)]
    grammar double;

    S(x x) -> A(x);
    A("a") -> ();
}

fn main() {
    let _ = double::forest(&["a", "a"]);
}
