hrg::hr_grammar! {
    grammar g;
    terminal a(_): Option<u8>;
    Z(): u8 -> Some(n):a(x) => { *n };
}

fn main() {}
