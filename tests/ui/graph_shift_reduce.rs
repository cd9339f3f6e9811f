hrg::hr_grammar! {
    #[parser(psr, as_written)]
    grammar notes;

    Z() -> root(x) Item(x) note(x);
    Item(x) -> item(x)
        | item(x) note(x);
}

fn main() {}
