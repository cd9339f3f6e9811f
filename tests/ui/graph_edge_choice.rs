hrg::hr_grammar! {
    #[parser(psr, as_written)]
    grammar fan;

    Z() -> hub(h, p) F(h, p);
    F(h, p) -> spoke(h, q) rim(p, q) F(h, q) | ();
}

fn main() {}
