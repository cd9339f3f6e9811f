//! String grammars with gaps, loaded at run time: the text of a `.lcfrs` file, or the two files of disco-dop.
//!
//! ```
//! use hrg::dynamic::lcfrs::{Grammar, Options};
//!
//! let text = r#"grammar twice; S(x y) -> A(x, y); A("a" x, "b" y) -> A(x, y); A("a", "b") -> ();"#;
//! let grammar = Grammar::load(text, &Options::new())?;
//! assert!(grammar.recognize(&["a", "a", "b", "b"]).is_ok());
//! assert_eq!(grammar.recognize(&["b"]).unwrap_err().to_string(), "unexpected `b` at token 1; expected `a`");
//! # Ok::<(), hrg::dynamic::Diagnostics>(())
//! ```

mod brackets;

pub use brackets::brackets;

use std::string::String;
use std::vec::Vec;
use std::{fmt, format, vec};

use hrg_analysis::lcfrs::{self, METHODS, Plan, disco_dop};
use hrg_lcfrs::Job;
use hrg_runtime::derivation::RuleInfo;

use super::diagnostics::diagnostics;
use super::{Derivation, Diagnostic, Diagnostics, Method};
use crate::{Budget, Forest, ParseError};

/// How to load a [`Grammar`].
///
/// ```
/// use hrg::dynamic::{Method, lcfrs::Options};
///
/// let options = Options::new().method(Method::Glr).gaps(true);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    method: Option<Method>,
    gaps: Option<bool>,
    start: Option<String>,
}

impl Options {
    /// The grammar's own choices, or those of its format.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Parses with `lr`, `glr` or `general`, whatever the grammar says.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method: Some(method), ..self }
    }

    /// Sets whether at least one word must stand between the components of a nonterminal. That is disco-dop's
    /// reading, and the default for its files only.
    #[must_use]
    pub fn gaps(self, gaps: bool) -> Self {
        Self { gaps: Some(gaps), ..self }
    }

    /// Names the start symbol of a disco-dop grammar. The default is `ROOT`, or else the first left side.
    #[must_use]
    pub fn start(self, label: impl Into<String>) -> Self {
        Self { start: Some(label.into()), ..self }
    }
}

/// A string grammar with its parser's tables. In its derivations a rule is its index in written order.
///
/// ```
/// use hrg::dynamic::lcfrs::{Grammar, Options, brackets};
///
/// let rules = "ROOT\tVP_2\tN\t010\t1\nVP_2\tV\tPRT\t0,1\t1\n";
/// let lexicon = "wake\tV 1\nher\tN 1\nup\tPRT 1\n";
/// let grammar = Grammar::load_disco_dop(rules, lexicon, &Options::new())?;
/// let sentence = ["wake", "her", "up"];
/// let tree = brackets(&grammar.derive(&sentence)?, &sentence);
/// assert_eq!(tree, "(ROOT (VP_2 (V 0=wake) (PRT 2=up)) (N 1=her))");
/// assert_eq!(grammar.forest(&sentence)?.count().to_string(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    checked: lcfrs::Grammar,
    plan: Plan,
    infos: Vec<RuleInfo>,
    warnings: Diagnostics,
}

impl Grammar {
    /// Loads the text that stands between the braces of [`lcfrs_grammar!`](crate::lcfrs_grammar). Types and actions
    /// are ignored.
    ///
    /// # Errors
    ///
    /// Gives what the compiler would say about the grammar.
    pub fn load(text: &str, options: &Options) -> Result<Self, Diagnostics> {
        let (checked, warnings) = lcfrs::Grammar::read(text).map_err(|errors| diagnostics(text, errors))?;
        if options.start.is_some() {
            let message = "the first rule gives the start symbol: only a disco-dop grammar takes another";
            return Err(diagnostics(text, vec![*hrg_analysis::syntax::error(checked.outline.rules[0].span, message)]));
        }
        let method = options.method.or(checked.outline.header.method).unwrap_or(METHODS[0]);
        Self::new(checked, method, options, text, warnings)
    }

    /// Loads the texts of disco-dop's `.rules` and `.lex` files. The default method is `general`.
    ///
    /// # Errors
    ///
    /// Gives the first line that cannot be read. If that is in the lexicon, the message begins by saying so.
    pub fn load_disco_dop(rules: &str, lexicon: &str, options: &Options) -> Result<Self, Diagnostics> {
        match disco_dop::read(rules, lexicon, options.start.as_deref()) {
            Ok((checked, warnings)) => {
                Self::new(checked, options.method.unwrap_or(Method::General), options, rules, warnings)
            }
            Err((disco_dop::File::Rules, error)) => Err(diagnostics(rules, vec![*error])),
            Err((disco_dop::File::Lexicon, mut error)) => {
                error.message = format!("in the lexicon: {}", error.message);
                Err(diagnostics(lexicon, vec![*error]))
            }
        }
    }

    fn new(
        mut checked: lcfrs::Grammar,
        method: Method,
        options: &Options,
        text: &str,
        warnings: Vec<hrg_analysis::Diagnostic>,
    ) -> Result<Self, Diagnostics> {
        checked.gaps = options.gaps.unwrap_or(checked.gaps);
        let plan = lcfrs::plan(&checked, method).map_err(|error| diagnostics(text, vec![*error]))?;
        match plan.refusal(&checked) {
            Some(error) => Err(diagnostics(text, vec![error])),
            None => {
                Ok(Self { infos: checked.outline.rule_infos(), checked, plan, warnings: diagnostics(text, warnings) })
            }
        }
    }

    /// The method that it parses with.
    #[must_use]
    pub fn method(&self) -> Method {
        self.plan.method
    }

    /// What is odd about the grammar, such as rules that are never used.
    #[must_use]
    pub fn warnings(&self) -> &[Diagnostic] {
        self.warnings.as_slice()
    }

    /// A parser that keeps its buffers from sentence to sentence.
    #[must_use]
    pub fn parser(&self) -> Parser<'_> {
        Parser { grammar: self, buffers: hrg_lcfrs::Parser::default() }
    }

    /// Decides whether the sentence is in the language.
    ///
    /// # Errors
    ///
    /// Says where and why it is not, or that the budget was spent.
    pub fn recognize(&self, sentence: &[impl AsRef<str>]) -> Result<(), ParseError> {
        self.parser().recognize(sentence)
    }

    /// Finds the derivation of the greatest weight.
    ///
    /// # Errors
    ///
    /// As for [`recognize`](Self::recognize).
    pub fn derive(&self, sentence: &[impl AsRef<str>]) -> Result<Derivation<'_>, ParseError> {
        self.parser().derive(sentence)
    }

    /// Finds all derivations. Under `lr` there is one.
    ///
    /// # Errors
    ///
    /// As for [`recognize`](Self::recognize).
    pub fn forest(&self, sentence: &[impl AsRef<str>]) -> Result<Forest<'_, usize>, ParseError> {
        self.parser().forest(sentence)
    }

    fn job<'s, S>(&self, tokens: &'s [S]) -> Job<'_, 's, S, impl Fn(&str) -> Option<u32>> {
        self.checked.job(&self.plan, &self.infos, tokens)
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar")
            .field("method", &self.method())
            .field("rules", &self.infos.len())
            .finish_non_exhaustive()
    }
}

/// Parses sentence after sentence with the same buffers.
///
/// ```
/// use hrg::dynamic::lcfrs::{Grammar, Options};
///
/// let text = r#"#[parser(general)] grammar pairs; S(x y) -> S(x) S(y); S("a") -> ();"#;
/// let grammar = Grammar::load(text, &Options::new())?;
/// let mut parser = grammar.parser().with_budget(hrg::Budget::default().with_steps(10_000));
/// assert_eq!(parser.forest(&["a"; 4])?.count().to_string(), "5");
/// assert!(!parser.recognize(&["a"; 400]).unwrap_err().is_rejection());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Parser<'g> {
    grammar: &'g Grammar,
    buffers: hrg_lcfrs::Parser,
}

impl<'g> Parser<'g> {
    /// Sets how much work and memory one sentence may take under `glr` and `general`.
    #[must_use]
    pub fn with_budget(mut self, budget: Budget) -> Self {
        self.buffers.budget = budget;
        self
    }

    /// As [`Grammar::recognize`].
    ///
    /// # Errors
    ///
    /// Says where and why the sentence is not in the language, or that the budget was spent.
    pub fn recognize(&mut self, sentence: &[impl AsRef<str>]) -> Result<(), ParseError> {
        self.buffers.recognize(&self.grammar.job(sentence))
    }

    /// As [`Grammar::derive`].
    ///
    /// # Errors
    ///
    /// As for [`recognize`](Self::recognize).
    pub fn derive(&mut self, sentence: &[impl AsRef<str>]) -> Result<Derivation<'g>, ParseError> {
        self.buffers.derive(&self.grammar.job(sentence))
    }

    /// As [`Grammar::forest`].
    ///
    /// # Errors
    ///
    /// As for [`recognize`](Self::recognize).
    pub fn forest(&mut self, sentence: &[impl AsRef<str>]) -> Result<Forest<'g, usize>, ParseError> {
        self.buffers.forest(&self.grammar.job(sentence))
    }
}

impl fmt::Debug for Parser<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("grammar", self.grammar).finish_non_exhaustive()
    }
}
