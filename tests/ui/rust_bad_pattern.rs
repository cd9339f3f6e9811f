hrg::hr_grammar! {
    grammar g;
    Z(): u8 -> (a b):Y(x) => { a };
    Y(x): (u8, u8) -> e(x) => { (1, 2) };
}

fn main() {}
