hrg::hr_grammar! {
    grammar flowcharts;

    Z() -> begin(x) Seq(x, y) end(y);
    Seq(x, y) -> Stmt(x, z) Seq(z, y) | Stmt(x, y);
    Stmt(x, y) -> act(x, y)
        | pred(x, z, y) Seq(z, x)
        | pred(x, u, v) Seq(u, y) Seq(v, y);
}

fn main() {}
