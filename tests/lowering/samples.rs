//! The sampler on shared parts that can end only in a cycle.

use hrg::dynamic::{Grammar, Method, Options, Sampler};

fn general(rules: &str) -> Grammar {
    Grammar::load(&format!("grammar g; {rules}"), &Options::new().method(Method::General)).unwrap()
}

#[test]
fn a_part_that_always_refers_to_another_ends() {
    let grammar = general("Z() -> top(x) S(x); #[shared(cyclic)] S(x) -> next(x, &y) S(y) mark(x) | pad(x) S(x);");
    for edges in 0..20 {
        let sample = Sampler::new(&grammar, edges as u64).sample(edges).unwrap();
        assert!(sample.edge_count() <= edges + 6, "{sample}");
        grammar.recognize(&sample).unwrap();
    }
}

#[test]
fn parts_that_always_refer_to_each_other_end() {
    let rules = "Z() -> top(&x) A(x); #[shared(cyclic)] A(x) -> a(x, &y) B(y); #[shared(cyclic)] B(x) -> b(x, &y) A(y)";
    let grammar = general(&format!("{rules};"));
    grammar.recognize(&Sampler::new(&grammar, 0).sample(5).unwrap()).unwrap();

    // Beside a part that must be on no cycle, the sampler closes only cycles of one part.
    let grammar = general(&format!("{rules} uses(x, &z) C(z); #[shared] C(x) -> c(x);"));
    let error = Sampler::new(&grammar, 0).sample(5).unwrap_err();
    assert!(error.to_string().contains("found no node"), "{error}");
}
