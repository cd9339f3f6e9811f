//! The procedural macros of hrg.
