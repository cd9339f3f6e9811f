hrg::hr_grammar! {
    "no/such/grammar.hrg"
}

fn main() {}
