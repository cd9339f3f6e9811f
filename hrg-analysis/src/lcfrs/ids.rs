//! String grammars number their symbols and rules as graph grammars do. A word is a terminal.

pub use crate::grammar::{NonterminalId, RuleId, TerminalId as WordId};
