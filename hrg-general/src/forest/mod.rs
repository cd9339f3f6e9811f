//! All derivations of one input, shared: to count, weigh and rank. Nothing here depends on the parsing method.

mod best;
mod count;
mod math;
mod order;
mod packed;
mod ranking;
mod total;
mod trim;

pub use count::Count;
pub use packed::{Item, Packed, Piece, Token};

use alloc::{boxed::Box, sync::Arc, vec::Vec};
use best::Best;
use core::{fmt, marker::PhantomData};
use hrg_runtime::Derivation;
use hrg_runtime::derivation::{Part, RuleInfo, Tape};
use ranking::Ranking;

/// Turns the tokens of one derivation into its tape and the record of its start symbol.
pub type Decode<'g> = Box<dyn Fn(&[Token]) -> (Tape, Part) + Send + Sync + 'g>;

/// All derivations of one input. There is at least one, and there may be infinitely many.
///
/// A derivation's weight is the product of the weights of its rules, and is given as a natural logarithm.
/// Derivations share their common parts, and each method here takes time in the size of that shared form.
///
/// ```
/// hrg::hr_grammar! {
///     #[parser(general)]
///     grammar path;
///     Z() -> P(x, y);
///     P(x, y) -> e(x, y) | #[weight(0.5)] P(x, z) P(z, y);
/// }
///
/// let forest = path::forest(&"e(a, b) e(b, c) e(c, d)".parse()?)?;
/// assert_eq!(forest.count().to_string(), "2");
/// assert_eq!(forest.best().root().rule(), path::Rule::Z0);
/// assert!((forest.best_log_weight().exp() - 0.25).abs() < 1e-12);
/// assert!((forest.total_log_weight().exp() - 0.5).abs() < 1e-12);
/// for (log_weight, derivation) in forest.ranked().take(10) {
///     println!("{}\n{derivation}", log_weight.exp());
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Forest<'g, R> {
    packed: Packed,
    root: Item,
    log_weights: Arc<[f64]>,
    rules: &'g [RuleInfo],
    decode: Decode<'g>,
    names: PhantomData<fn() -> R>,
}

/// The forest of the strings of `root`. A [`Token::Rule`] is an index into `log_weights`.
pub fn new<'g, R>(
    packed: Packed,
    root: Item,
    log_weights: Arc<[f64]>,
    rules: &'g [RuleInfo],
    decode: Decode<'g>,
) -> Forest<'g, R> {
    Forest { packed, root, log_weights, rules, decode, names: PhantomData }
}

/// The same forest, with each derivation's tape passed through `restore`, after which it is a tape of `rules`.
pub fn restored<'g, R>(
    forest: Forest<'g, R>,
    rules: &'g [RuleInfo],
    restore: impl Fn(Tape, Part) -> (Tape, Part) + Send + Sync + 'g,
) -> Forest<'g, R> {
    let decode = forest.decode;
    let decode = Box::new(move |tokens: &[Token]| {
        let (tape, root) = decode(tokens);
        restore(tape, root)
    });
    Forest { rules, decode, ..forest }
}

/// The tokens of the derivation that [`Forest::best`] would give.
pub fn best_tokens<'a>(packed: &'a Packed, root: Item, log_weights: &[f64]) -> impl Iterator<Item = Token> + use<'a> {
    let picks = Best::new(packed, root, log_weights).picks;
    packed.spell(root, move |item| picks[item])
}

impl<'g, R> Forest<'g, R> {
    /// The exact number of derivations.
    #[must_use]
    pub fn count(&self) -> Count {
        count::count(&self.packed, self.root)
    }

    /// The derivation of the greatest weight. Ties break the same way on every run.
    ///
    /// If a cycle of rules that read nothing has a weight above 1, no derivation is the best, and this is just
    /// one of them.
    #[must_use]
    pub fn best(&self) -> Derivation<'g, R> {
        self.derivation(&best_tokens(&self.packed, self.root, &self.log_weights).collect::<Vec<_>>())
    }

    /// The logarithm of the greatest weight, or infinity if a cycle lets weights grow without bound.
    #[must_use]
    pub fn best_log_weight(&self) -> f64 {
        let best = Best::new(&self.packed, self.root, &self.log_weights);
        if best.unbounded { f64::INFINITY } else { best.score(Piece::item(self.root)).log_weight() }
    }

    /// The logarithm of the sum of all weights, or infinity if that sum diverges.
    #[must_use]
    pub fn total_log_weight(&self) -> f64 {
        total::log_total(&self.packed, self.root, &self.log_weights)
    }

    /// Every derivation once, with the logarithm of its weight, best first. Each is found only when it is asked for,
    /// so `take(k)` gives the k best of any number.
    ///
    /// If [`best_log_weight`](Self::best_log_weight) is infinite there is no such order, and they come in another.
    pub fn ranked(&self) -> impl Iterator<Item = (f64, Derivation<'g, R>)> {
        let ranking = Ranking::new(&self.packed, self.root, &self.log_weights);
        ranking.map(|(log_weight, tokens)| (log_weight, self.derivation(&tokens)))
    }

    fn derivation(&self, tokens: &[Token]) -> Derivation<'g, R> {
        let (tape, root) = (self.decode)(tokens);
        tape.finish(root, self.rules)
    }
}

impl<R> fmt::Debug for Forest<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("bytes", &self.packed.bytes()).finish_non_exhaustive()
    }
}
