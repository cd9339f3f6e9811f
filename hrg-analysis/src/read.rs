//! From text to a grammar.
