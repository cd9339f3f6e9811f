//! The generated modules, as users call them.

mod actions;
mod graphs;
mod loading;
mod rejections;
mod repetition;
mod scale;
