hrg::hr_grammar! {
    grammar g(#[graph] input);
    terminal pair(_): (u8, u8);
    Z() -> (a, b):pair(x) (c, a):Y(x) => {};
    Y(x): (u8, u8) -> input:e(x) => { (1, 2) };
}

fn main() {}
