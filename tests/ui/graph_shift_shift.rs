hrg::hr_grammar! {
    #[parser(as_written)]
    grammar two_kinds;

    Z() -> root(x) T(x);
    T(x) -> a(x, y) T(y) T(x)
        | b(x, y) T(y) T(x)
        | ();
}

fn main() {}
