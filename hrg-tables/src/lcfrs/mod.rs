//! A string grammar as its parsers take it.
