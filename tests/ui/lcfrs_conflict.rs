hrg::lcfrs_grammar! {
    grammar copy;

    S(x y) -> W(x, y);
    W("a" x, "a" y) -> W(x, y);
    W("b" x, "b" y) -> W(x, y);
    W("a", "a") -> ();
    W("b", "b") -> ();
}

fn main() {
    let _ = copy::parse(&["a", "a"]);
}
