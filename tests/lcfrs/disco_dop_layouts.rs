//! disco-dop's context-free layout, its fields with spaces, and the warnings about its labels.

use hrg::dynamic::lcfrs::{Grammar, Options, brackets};
use hrg_analysis::lcfrs::disco_dop::looks_like_rules;

use super::METHODS;

const LEXICON: &str = "she\tNP 3\nhim\tNP 1\nsees\tV 1\nruns\tVP 1\n";

/// The best tree of the sentence, and its probability.
#[track_caller]
fn best(rules: &str, lexicon: &str, sentence: &[&str]) -> String {
    assert!(looks_like_rules(rules));
    let grammar = Grammar::load_disco_dop(rules, lexicon, &Options::new()).unwrap();
    let forest = grammar.forest(sentence).unwrap();
    format!("{} {:.6}", brackets(&forest.best(), sentence), forest.best_log_weight().exp())
}

#[test]
fn the_context_free_layout_means_what_the_other_does() {
    for rules in [
        "ROOT\tS\t0\t1\nS\tNP\tVP\t01\t4\nVP\tV\tNP\t01\t3\n",
        "1\tROOT\tS\n4\tS\tNP\tVP\n3\tVP\tV\tNP\n",
        "\u{feff}\r\n3e0 VP V NP\r\n0.5 ROOT S\r\n1/4\tS NP VP",
    ] {
        let tree = "(ROOT (S (NP 0=she) (VP (V 1=sees) (NP 2=him)))) 0.140625";
        assert_eq!(best(rules, LEXICON, &["she", "sees", "him"]), tree, "{rules:?}");
    }
}

#[test]
fn a_context_free_rule_has_any_number_of_children() {
    let sentence = ["she", "sees", "him", "she"];
    for method in METHODS {
        let options = Options::new().method(method);
        let grammar = Grammar::load_disco_dop("1\tROOT\tNP\tV\tNP\tNP\n", LEXICON, &options).unwrap();
        let tree = brackets(&grammar.derive(&sentence).unwrap(), &sentence);
        assert_eq!(tree, "(ROOT (NP 0=she) (V 1=sees) (NP 2=him) (NP 3=she))");
        assert!(grammar.recognize(&sentence[..3]).is_err());
    }
}

#[test]
fn a_label_may_be_a_number() {
    assert_eq!(best("1\t2\t0\t5\n", "a\t2 1\n", &["a"]), "(1 (2 0=a)) 1.000000");
    assert_eq!(best("5\t1\t2\n", "a\t2 1\n", &["a"]), "(1 (2 0=a)) 1.000000");
    assert!(!looks_like_rules("1 -> (. :a);"));
}

#[test]
fn a_bad_context_free_line_is_an_error() {
    for (rules, message) in [
        ("1\tROOT\tNP\n2\tROOT\n".to_string(), "expected a weight, a left side and its children"),
        ("1\tROOT\tNP\nROOT\tVP\t0\t1\n".to_string(), "expected a weight above 0"),
        ("-0.5\tROOT\tNP\n".to_string(), "expected a weight above 0"),
        ("1\tROOT\u{a0}NP\n".to_string(), "no-break space"),
        (format!("1\tROOT{}", "\tNP".repeat(1_001)), "children in one rule"),
    ] {
        let error = Grammar::load_disco_dop(&rules, LEXICON, &Options::new()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn fields_end_at_tabs() {
    let rules = "ROOT\tnoun phrase\tVP\t01\t1\nnoun phrase\tNP\t0\t1\n";
    // By its spaces, the second would be the word `Boeing` with the tag `model`.
    for word in ["New York", "Boeing model 747", "10 000", "a  b"] {
        let tree = format!("(ROOT (noun phrase (NP 0={word})) (VP 1=runs)) 0.500000");
        assert_eq!(best(rules, &format!("{word}\tNP 4\n{LEXICON}"), &[word, "runs"]), tree);
    }
}

#[test]
fn a_line_that_mixes_tabs_and_spaces_is_read_by_both() {
    let found = best("ROOT\tNP VP\t01 1\n", "she NP\t1\nruns\tVP 1 V 1\n", &["she", "runs"]);
    assert_eq!(found, "(ROOT (NP 0=she) (VP 1=runs)) 1.000000");
}

#[test]
fn a_label_that_is_in_no_derivation_is_a_warning() {
    let warnings = |rules: &str, options: Options| -> Vec<String> {
        let grammar = Grammar::load_disco_dop(&format!("1 ROOT S\n1 S NP VP\n{rules}"), LEXICON, &options).unwrap();
        grammar.warnings().iter().map(|warning| warning.message().split(':').next().unwrap().to_string()).collect()
    };
    assert_eq!(warnings("", Options::new()), [""; 0]);
    assert_eq!(warnings("", Options::new().start("S")), [""; 0]);
    assert_eq!(warnings("1 ]S NP", Options::new()), ["`]S` is never used"]);
    assert_eq!(warnings("1 S X\n1 X NP X", Options::new()), ["`X` derives no words"]);
}
