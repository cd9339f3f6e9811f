hrg::hr_grammar! {
    grammar cycles;

    Z() -> e(x, y) P(y, x);
    P(x, y) -> e(x, y) | e(x, z) P(z, y);
}

fn main() {}
