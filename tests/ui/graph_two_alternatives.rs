hrg::hr_grammar! {
    #[parser(ptd)]
    grammar palindromes;

    Z() -> P(x, y);
    P(x, y) -> a(x, y)
        | a(x, u) a(u, y)
        | a(x, u) a(v, y) P(u, v)
        | b(x, y)
        | b(x, u) b(u, y)
        | b(x, u) b(v, y) P(u, v);
}

fn main() {}
