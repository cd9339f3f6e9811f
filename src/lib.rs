//! Parsers for graphs.
