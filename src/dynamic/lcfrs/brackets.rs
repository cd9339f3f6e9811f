//! Derivations in disco-dop's bracket notation.

use std::string::{String, ToString};

use hrg_runtime::derivation::{info, steps_with_depth};

use crate::Derivation;

/// The derivation of `sentence` as disco-dop writes trees: each step is a bracket with its nonterminal, its words with
/// their positions, and its children. Brackets in words and labels become `-LRB-` and `-RRB-`, as in treebanks.
///
/// # Panics
///
/// May panic if the derivation is of another sentence.
///
/// ```
/// hrg::lcfrs_grammar! {
///     grammar particle;
///     S(x y z) -> VP(x, z) N(y);
///     VP("wake", "up") -> ();
///     N("her") -> ();
/// }
///
/// let sentence = ["wake", "her", "up"];
/// let tree = hrg::dynamic::lcfrs::brackets(&particle::derive(&sentence)?, &sentence);
/// assert_eq!(tree, "(S (VP 0=wake 2=up) (N 1=her))");
/// # Ok::<(), hrg::ParseError>(())
/// ```
#[must_use]
pub fn brackets<R>(derivation: &Derivation<'_, R>, sentence: &[impl AsRef<str>]) -> String {
    let mut text = String::new();
    // The brackets of the latest step and of its ancestors are open.
    let mut open = 0;
    for (depth, step) in steps_with_depth(derivation) {
        text.extend(std::iter::repeat_n(')', open - depth));
        text += if depth == 0 { "(" } else { " (" };
        push_escaped(&mut text, &info(step).symbol);
        for word in step.edges() {
            text.extend([" ", &word.to_string(), "="]);
            push_escaped(&mut text, sentence[word.index()].as_ref());
        }
        open = depth + 1;
    }
    text.extend(std::iter::repeat_n(')', open));
    text
}

fn push_escaped(out: &mut String, text: &str) {
    for character in text.chars() {
        match character {
            '(' => *out += "-LRB-",
            ')' => *out += "-RRB-",
            _ => out.push(character),
        }
    }
}
