//! The limits on a grammar. `docs/limits.md` lists them for users.

/// Bytes of grammar text.
pub const TEXT: usize = 64 << 20;
/// Words, strings and marks of a grammar, those of its actions included.
pub const TOKENS: usize = 4_000_000;
/// Alternatives, counting up to four for each repetition.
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
/// Steps of the analysis of one method. A step is about a microsecond in an unoptimised build.
pub const STEPS: usize = 3_000_000;
/// Steps of the search for start nodes, and of that for another order of literals.
pub const SEARCH_STEPS: usize = 300_000;
/// Orders of literals that are tried for one method.
pub const ORDERS: usize = 300;
/// Steps in which a nonterminal of a predictive grammar derives no edge.
pub const EMPTY_STEPS: u64 = 10_000;
/// Alternatives that the variants for merged nodes, or for conditions on references, add to a grammar.
pub const VARIANTS: usize = 10_000;
/// Steps of the search for those variants, or of the check that a shared part is connected. A step handles one node.
pub const LOWERING_STEPS: usize = 500_000;
/// Labels that are conditions on the references of one terminal.
pub const CONDITIONS: usize = 64;
/// Steps in which to work out what the nodes of a member look like. Past it, only the parse says where a graph is wrong.
pub const LOOKS_STEPS: usize = 200_000;
