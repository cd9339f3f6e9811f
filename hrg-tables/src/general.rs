//! A grammar as the general parser takes it.
