//! The grammars of `grammars/`, compiled with each method, against the definitions of their languages.

use super::compare::{all_words, tokens};

hrg::lcfrs_grammar! { grammar wrap_lr = "grammars/wrap.lcfrs"; }
hrg::lcfrs_grammar! { grammar cross_lr = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { grammar nested_lr = "grammars/nested.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar wrap_glr = "grammars/wrap.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar cross_glr = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar nested_glr = "grammars/nested.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar copy_glr = "grammars/copy.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar wrap_general = "grammars/wrap.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar cross_general = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar nested_general = "grammars/nested.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar copy_general = "grammars/copy.lcfrs"; }

fn wrap(n: usize) -> String {
    format!("{0}ab{0}", "a".repeat(n))
}

fn cross(n: usize, m: usize) -> String {
    ("a".repeat(n) + &"b".repeat(m)).repeat(2)
}

fn nested(n: usize) -> String {
    ["a", "b", "c"].map(|letter| letter.repeat(n)).concat()
}

/// Checks each module on every word of up to 8 of the letters.
macro_rules! check {
    ($letters:literal, $members:expr, $($module:ident),*) => {{
        let members: Vec<String> = $members.collect();
        $(
            let mut parser = $module::Parser::new();
            for word in all_words($letters, 8) {
                let verdict = parser.recognize(&tokens(&word));
                assert_eq!(verdict.is_ok(), members.contains(&word), "{word} in {}", stringify!($module));
                assert!(verdict.err().is_none_or(|error| error.is_rejection() && error.position().is_some()));
            }
        )*
    }};
}

#[test]
fn every_word_of_up_to_eight_letters() {
    check!("ab", (0..8).map(wrap), wrap_lr, wrap_glr, wrap_general);
    check!("ab", (1..4).flat_map(|n| (1..4).map(move |m| cross(n, m))), cross_lr, cross_glr, cross_general);
    check!("abc", (1..4).map(nested), nested_lr, nested_glr, nested_general);
    check!("ab", all_words("ab", 4)[1..].iter().map(|half| half.repeat(2)), copy_glr, copy_general);
}

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn lr_takes_a_million_tokens() {
    on_a_small_stack(|| {
        let word = cross(300_000, 200_000);
        assert_eq!(cross_lr::derive(&tokens(&word)).unwrap().steps().count(), 500_001);
        assert_eq!(cross_lr::recognize(&tokens(&word[1..])).unwrap_err().kind(), hrg::ErrorKind::ComponentsDisagree);
        assert_eq!(wrap_lr::parse(&tokens(&wrap(100_000))), Ok(()));
        assert_eq!(nested_lr::parse(&tokens(&nested(70_000))), Ok(()));
    });
}

#[test]
fn the_other_methods_have_no_cap_on_length() {
    on_a_small_stack(|| {
        let word = cross(6_000, 4_000);
        assert_eq!(cross_glr::derive(&tokens(&word)).unwrap().steps().count(), 10_001);
        assert_eq!(cross_general::forest(&tokens(&word)).unwrap().count().to_u64(), Some(1));
        assert!(cross_general::recognize(&tokens(&word[1..])).unwrap_err().is_rejection());
        assert_eq!(nested_general::parse(&tokens(&nested(5_000))), Ok(()));
        let copy = "abbab".repeat(60);
        assert_eq!((copy_glr::parse(&tokens(&copy)), copy_general::parse(&tokens(&copy))), (Ok(()), Ok(())));
    });
}
