hrg::hr_grammar! {
    grammar g;
    Z(): u8 -> a(x) => { 1 };
    Z(): u16 -> b(x) => { 2 };
}

fn main() {}
