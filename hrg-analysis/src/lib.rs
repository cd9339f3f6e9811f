//! Grammar analysis for hrg.
