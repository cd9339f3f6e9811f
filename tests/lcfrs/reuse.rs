//! A parser that is used again gives what a new one gives, whatever it read before and however that ended.

use std::collections::HashSet;
use std::fmt::Debug;

use hrg::dynamic::Method;
use hrg::dynamic::lcfrs::{Grammar, Options, brackets};
use hrg::{Budget, Derivation, ErrorKind, Forest, ParseError};

use super::compare::{is_lr, random_rules, text_of, tokens};
use super::random::numbers;
use super::{METHODS, threads};

/// Enough for short sentences, while long ones are given up half way.
const FEW_STEPS: u64 = 400;

/// What a parser is asked. Each leaves other things in its buffers.
#[derive(Clone, Copy, Debug)]
enum Question {
    Recognize,
    Derive,
    Forest,
}

type Answer = Result<String, ParseError>;

fn show_derivation<R>(derivation: &Derivation<'_, R>, sentence: &[&str]) -> String {
    let spans: Vec<Vec<_>> = derivation.steps().map(|step| step.nodes().collect()).collect();
    let rules: Vec<_> = derivation.steps().map(|step| step.name().to_string()).collect();
    format!("{} {rules:?} {spans:?}", brackets(derivation, sentence))
}

fn show_forest<R>(forest: &Forest<'_, R>, sentence: &[&str]) -> String {
    format!("{} {} {}", forest.count(), forest.best_log_weight(), show_derivation(&forest.best(), sentence))
}

/// The answer of a compiled or loaded parser. One without `forest` derives instead.
macro_rules! ask {
    ($parser:expr, $question:expr, $sentence:expr $(, $forest:ident)?) => {
        match $question {
            Question::Recognize => $parser.recognize($sentence).map(|()| String::new()),
            $(Question::Forest => $parser.$forest($sentence).map(|forest| show_forest(&forest, $sentence)),)?
            _ => $parser.derive($sentence).map(|derivation| show_derivation(&derivation, $sentence)),
        }
    };
}

/// Members in no order of size, of which half are spoilt: cut short, emptied, or with a word lost, changed or unknown.
fn session(members: &[String], length: usize, pick: &mut impl FnMut(usize) -> usize) -> Vec<(Question, String)> {
    let turn = |_| {
        let mut word = members[pick(members.len())].clone();
        let at = pick(word.len());
        match pick(10) {
            0 => word.truncate(at),
            1 => word.clear(),
            2 => _ = word.remove(at),
            3 | 4 => word.replace_range(at..=at, ["a", "b", "c", "?"][pick(4)]),
            _ => {}
        }
        ([Question::Recognize, Question::Derive, Question::Forest][pick(3)], word)
    };
    (0..length).map(turn).collect()
}

/// How the answers ended, to show that the sessions leave parsers in every state.
#[derive(Debug, Default)]
struct Endings {
    accepted: usize,
    rejections: HashSet<ErrorKind>,
    given_up: usize,
}

impl Endings {
    /// Holds one parser against a new one at each turn.
    fn compare<P>(
        &mut self,
        name: &dyn Debug,
        session: &[(Question, String)],
        new: impl Fn() -> P,
        ask: impl Fn(&mut P, Question, &[&str]) -> Answer,
    ) {
        let mut reused = new();
        for (turn, (question, word)) in session.iter().enumerate() {
            let answer = ask(&mut reused, *question, &tokens(word));
            assert_eq!(answer, ask(&mut new(), *question, &tokens(word)), "{name:?} after {:?}", &session[..=turn]);
            match answer {
                Ok(_) => self.accepted += 1,
                Err(error) if error.is_rejection() => _ = self.rejections.insert(error.kind()),
                Err(_) => self.given_up += 1,
            }
        }
    }

    fn compare_loaded(&mut self, text: &str, options: &Options, session: &[(Question, String)]) {
        let grammar = Grammar::load(text, options).unwrap();
        for budget in [Budget::default(), Budget::default().with_steps(FEW_STEPS)] {
            let new = || grammar.parser().with_budget(budget);
            self.compare(&(text, options), session, new, |parser, question, words| {
                ask!(parser, question, words, forest)
            });
        }
    }

    #[track_caller]
    fn assert_varied(&self) {
        let kinds = [ErrorKind::UnknownLabel, ErrorKind::UnexpectedToken, ErrorKind::ComponentsDisagree];
        assert!(kinds.iter().all(|kind| self.rejections.contains(kind)), "{self:?}");
        assert!(self.accepted >= 100 && self.given_up >= 20, "{self:?}");
    }
}

hrg::lcfrs_grammar! { grammar cross_lr = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar cross_glr = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar cross_general = "grammars/cross.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(glr)] grammar copy_glr = "grammars/copy.lcfrs"; }
hrg::lcfrs_grammar! { #[parser(general)] grammar copy_general = "grammars/copy.lcfrs"; }

fn cross_session() -> Vec<(Question, String)> {
    let members = [(1, 1), (2, 1), (1, 3), (7, 5), (60, 90)].map(|(n, m)| ("a".repeat(n) + &"b".repeat(m)).repeat(2));
    session(&members, 100, &mut numbers(1))
}

#[test]
fn compiled_parsers() {
    let cross = cross_session();
    let copies = ["a", "ab", "bba", "aaaaa", "abbabaabbaab"].map(|half| half.repeat(2));
    let copy = session(&copies, 100, &mut numbers(2));
    let mut endings = Endings::default();
    endings
        .compare(&"cross_lr", &cross, cross_lr::Parser::new, |parser, question, words| ask!(parser, question, words));
    macro_rules! with_budgets {
        ($($module:ident on $session:ident),*) => {$(
            for budget in [Budget::default(), Budget::default().with_steps(FEW_STEPS)] {
                let new = || $module::Parser::new().with_budget(budget);
                let name = stringify!($module);
                endings.compare(&name, &$session, new, |parser, question, words| ask!(parser, question, words, forest));
            }
        )*};
    }
    with_budgets!(cross_glr on cross, cross_general on cross, copy_glr on copy, copy_general on copy);
    endings.assert_varied();
}

#[test]
fn loaded_parsers() {
    let text = include_str!("../../grammars/cross.lcfrs");
    let mut endings = Endings::default();
    for method in METHODS {
        endings.compare_loaded(text, &Options::new().method(method), &cross_session());
    }
    endings.assert_varied();
}

#[test]
fn loaded_parsers_of_random_grammars() {
    let mut pick = numbers(3);
    let mut endings = Endings::default();
    for method in METHODS {
        let mut compared = 0;
        while compared < 60 {
            let rules = random_rules(&mut pick);
            if method == Method::Lr && !is_lr(&rules) {
                continue;
            }
            let members: Vec<String> = threads::runs(&rules, 7, 3_000).unwrap_or_default().into_keys().collect();
            if members.len() > 1 {
                let options = Options::new().method(method).gaps(pick(4) == 0);
                endings.compare_loaded(&text_of(&rules), &options, &session(&members, 20, &mut pick));
                compared += 1;
            }
        }
    }
    endings.assert_varied();
}
