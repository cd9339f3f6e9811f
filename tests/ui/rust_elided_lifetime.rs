hrg::hr_grammar! {
    grammar g;
    terminal word(_): Option<&str>;
    Z() -> word(x);
}

fn main() {}
