//! disco-dop's files.

use hrg::dynamic::lcfrs::{Grammar, Options, brackets};

use super::{METHODS, words};

const RULES: &str = "S\tVP_2\tN\t010\t3\nS\tVP_2\t00\t1\nVP_2\tV\tP|<,>\t0,1\t2\nROOT\tS\t0\t7\n";
const LEXICON: &str = "wake\tV 3\tN 1\nher\tN 3\nup\tP|<,>\t5\n(\tV 1\n";

/// The best tree of the sentence, and its probability to six digits.
fn best(rules: &str, lexicon: &str, options: &Options, sentence: &str) -> Result<(String, String), String> {
    let grammar = Grammar::load_disco_dop(rules, lexicon, options).map_err(|errors| errors.to_string())?;
    let forest = grammar.forest(&words(sentence)).map_err(|error| error.to_string())?;
    Ok((brackets(&forest.best(), &words(sentence)), format!("{:.6}", forest.best_log_weight().exp())))
}

#[test]
fn every_way_to_write_the_files_gives_the_same_parse() {
    let wanted = Ok(("(ROOT (S (VP_2 (V 0=wake) (P|<,> 2=up)) (N 1=her)))".to_string(), "0.421875".to_string()));
    let spellings: [fn(&str) -> String; 9] = [
        |text| text.to_string(),
        |text| text.replace('\n', "\r\n"),
        |text| text.replace('\n', "\r"),
        |text| text.replace('\n', " \n\n\t\n"),
        |text| text.trim_end().to_string(),
        |text| format!("\u{feff}{text}"),
        |text| text.replace('\t', "  "),
        |text| text.replace("3\n", "6/2\n").replace("3\t", "0x1.8p1\t").replace("1\n", "1.0e0\n"),
        |text| text.replace("010\t3", "010\t1\nS\tVP_2\tN\t010\t2").replace("her\tN 3", "her\tN 1\tN 1\nher\tN 1"),
    ];
    for spell in spellings {
        assert_eq!(best(&spell(RULES), &spell(LEXICON), &Options::new(), "wake her up"), wanted, "{:?}", spell(RULES));
    }
}

#[test]
fn weights_are_normalised_over_both_files() {
    let found = best("ROOT\tN\t0\t1\nN\tN\tN\t01\t1\n", "a\tN 3\n", &Options::new(), "a a");
    assert_eq!(found.unwrap().1, format!("{:.6}", 0.25 * 0.75 * 0.75));
}

#[test]
fn gaps_are_the_default_and_can_be_turned_off() {
    for options in METHODS[1..].iter().map(|&method| Options::new().method(method)) {
        assert!(best(RULES, LEXICON, &options, "( up").unwrap_err().contains("needs a gap"));
        let tree = best(RULES, LEXICON, &options.gaps(false), "( up").unwrap().0;
        assert_eq!(tree, "(ROOT (S (VP_2 (V 0=-LRB-) (P|<,> 1=up))))");
    }
}

#[test]
fn the_start_symbol_can_be_chosen() {
    let tree = |rules: &str, options| best(rules, LEXICON, &options, "wake her up").map(|found| found.0);
    assert!(tree(RULES, Options::new().start("S")).unwrap().starts_with("(S "));
    assert!(tree(&RULES.replace("ROOT", "TOP"), Options::new()).unwrap().starts_with("(S "));
    assert!(tree(RULES, Options::new().start("ROTO")).unwrap_err().contains("did you mean `ROOT`?"));
    assert!(tree(RULES, Options::new().start("VP_2")).unwrap_err().contains("must have one component"));
}

#[test]
fn an_unknown_word_is_named() {
    assert!(
        best(RULES, LEXICON, &Options::new(), "up wake him").unwrap_err().starts_with("unknown word `him` at token 3")
    );
}

#[test]
fn a_bad_line_is_an_error_at_its_place() {
    let rules = [
        ("S\tN\t0", "expected a left side"),
        ("S\tN\tN\tN\t012\t1", "expected a left side"),
        ("S\tN\tN\t02\t1", "expected a yield function"),
        ("S\tN\t01\t1", "`1` stands for a second child"),
        ("S\tN\tN\t00\t1", "does not use the child `N`"),
        ("X\tN\tN\t0,,1\t1", "empty component"),
        ("S\tN\tN\t01\t0", "expected a weight above 0"),
        ("S\tVP_2\tN\t01\t1", "`VP_2` has 1 component here, but 2 elsewhere"),
        ("N\tV\t0\t1e308\nN\tS\t0\t1e308", "too large to add up"),
    ];
    for (line, message) in rules {
        let text = format!("{RULES}{line}");
        let (file, error) = hrg_analysis::lcfrs::disco_dop::read(&text, LEXICON, None).map(drop).unwrap_err();
        assert!(error.message.contains(message), "{error:?}");
        assert_eq!((file, error.span.line_and_column(&text).0), (hrg_analysis::lcfrs::disco_dop::File::Rules, 5));
    }
    for (line, message) in
        [("him", "expected a word"), ("him\tN x", "expected a weight"), ("him\tVP_2 1", "the rules give")]
    {
        let error = best(RULES, &format!("{LEXICON}{line}"), &Options::new(), "up").unwrap_err();
        assert!(error.contains(&format!("in the lexicon: {message}")), "{error}");
    }
    assert!(best("", LEXICON, &Options::new(), "up").unwrap_err().contains("no rules"));
    assert!(best(RULES, "\n", &Options::new(), "up").unwrap_err().contains("no words"));
    assert!(best(RULES, "a\tX 1", &Options::new(), "a").unwrap_err().contains("derives no sentence"));
}

#[test]
fn a_label_without_rules_is_a_warning() {
    let grammar = Grammar::load_disco_dop(&format!("{RULES}S\tADJ\t0\t1"), LEXICON, &Options::new()).unwrap();
    assert!(grammar.warnings()[0].message().contains("`ADJ` has no rule and no word"));
    assert!(grammar.recognize(&words("wake her up")).is_ok());
}
