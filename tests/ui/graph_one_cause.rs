hrg::hr_grammar! {
    grammar series_parallel;

    Z() -> G(x, y);
    G(x, y) -> e(x, y)
        | G(x, y) G(x, y)
        | G(x, z) G(z, y);
}

fn main() {}
