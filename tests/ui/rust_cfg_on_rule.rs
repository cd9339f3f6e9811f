hrg::hr_grammar! {
    grammar g;
    Z() -> a(x) | #[cfg(test)] b(x);
}

fn main() {}
