//! Likely slips in a grammar.
