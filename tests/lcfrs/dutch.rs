//! A treebank grammar, against disco-dop's own results. The files are in `$HRG_DATA/dutch`.

use hrg::dynamic::lcfrs::{Grammar, Options, brackets};

use super::words;

#[test]
#[ignore = "needs HRG_DATA"]
fn scores_trees_and_rejections_are_those_of_disco_dop() {
    let data = std::env::var_os("HRG_DATA").expect("HRG_DATA names the folder of outside data");
    let read = |name| std::fs::read_to_string(std::path::Path::new(&data).join("dutch").join(name)).unwrap();
    let grammar = Grammar::load_disco_dop(&read("nl.rules"), &read("nl.lex"), &Options::new()).unwrap();
    let sentences = read("nl.sents.txt");
    let expected = read("nl.expected.tsv");
    let mut parser = grammar.parser();
    let sentences: Vec<_> = sentences.lines().map(words).collect();
    let rows: Vec<Vec<&str>> = expected.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 175);
    for row in rows {
        let line = row[0];
        let sentence = &sentences[line.parse::<usize>().unwrap() - 1];
        if row[3] == "NOPARSE" {
            assert!(parser.forest(sentence).unwrap_err().is_rejection(), "line {line}");
            assert!(parser.derive(sentence).unwrap_err().is_rejection(), "line {line}");
            continue;
        }
        let wanted: Vec<f64> = row[1..3].iter().filter_map(|cost| cost.parse().ok()).collect();
        let forest = parser.forest(sentence).unwrap();
        let (weights, trees): (Vec<_>, Vec<_>) = forest.ranked().take(2).unzip();
        assert_eq!(weights.len(), wanted.len(), "line {line}");
        assert!(weights.iter().zip(&wanted).all(|(weight, cost)| (weight + cost).abs() < 1e-6), "line {line}");
        assert_eq!(parser.derive(sentence).unwrap(), trees[0], "line {line}");
        if wanted.get(1).is_none_or(|second| second - wanted[0] > 1e-6) {
            assert_eq!(brackets(&trees[0], sentence), row[3], "line {line}");
        }
    }
}
