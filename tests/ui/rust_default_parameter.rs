hrg::hr_grammar! {
    grammar g<T = u8>;
    Z() -> a(x);
}

fn main() {}
