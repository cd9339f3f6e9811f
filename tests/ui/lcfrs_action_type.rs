hrg::lcfrs_grammar! {
    grammar count;

    S(x "a"): usize -> n:S(x) => { n + 1 };
    S("a") -> () => { "one" };
}

fn main() {}
