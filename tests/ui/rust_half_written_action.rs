hrg::hr_grammar! {
    grammar g;
    Z(): usize -> edge:a(x) => { edge. };
}

fn main() {}
