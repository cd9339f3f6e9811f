//! The limits on a grammar. `docs/limits.md` lists them for users.

/// Bytes of grammar text.
pub const TEXT: usize = 64 << 20;
/// Alternatives, counting three for each repetition.
pub const RULES: usize = 100_000;
/// Nodes of one literal.
pub const ARITY: usize = 64;
/// Nodes, and literals, of one alternative.
pub const RULE_SIZE: usize = 1_000;
/// Repetitions inside one another.
pub const NESTING: usize = 32;
/// Errors that are reported at once.
pub const ERRORS: usize = 50;
/// States of an automaton.
pub const STATES: usize = 20_000;
/// Parameters of a state, beyond the nodes of the largest rule.
pub const EXTRA_PARAMETERS: usize = 16;
