hrg::hr_grammar! {
    grammar g;
    terminal word(_): &'a str;
    Z() -> word(x);
}

fn main() {}
