//! What the targets share. The command line has no library, so its renderer of diagnostics is included as source.

#[path = "../../hrg-cli/src/diagnostics.rs"]
pub mod diagnostics;
pub mod files;
