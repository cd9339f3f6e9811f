//! The commands' work on graph grammars.

mod check;
mod load;
mod parse;
mod pictures;
mod search;
mod view;

pub use check::check;
pub use load::checked;
pub use parse::engine;
pub use pictures::{automaton, check_boxes, rules};
pub use search::Search;
pub use view::View;
