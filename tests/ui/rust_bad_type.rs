hrg::hr_grammar! {
    grammar g;
    terminal size(_): Vec<(u8, 5)>;
    Z() -> size(x);
}

fn main() {}
