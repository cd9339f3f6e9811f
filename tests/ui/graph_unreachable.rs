#![deny(warnings)]

hrg::hr_grammar! {
    grammar g;

    Z() -> root(x);
    Spare(x) -> e(x, y);
}

fn main() {}
