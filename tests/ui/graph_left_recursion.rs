hrg::hr_grammar! {
    #[parser(ptd, as_written)]
    grammar lists;

    Z() -> first(x) List(x, y) last(y);
    List(x, y) -> Front(x, z) item(z, y) | item(x, y);
    Front(x, y) -> List(x, z) comma(z, y);
}

fn main() {}
