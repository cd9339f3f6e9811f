//! The commands' work on string grammars.

use std::path::Path;

use crate::args::{Check, MethodArgs, Request};
use crate::engine::{Drawing, Engine, Verdict};
use crate::failure::Failure;
use crate::grammar_file::{GrammarFile, GrammarFormat};
use crate::picture::Picture;

const MISSING: &str = "the command line cannot load string grammars yet";

#[derive(clap::Args, Clone, Default)]
pub struct Flags {}

pub fn recognize(_path: &Path, _text: &str) -> Option<GrammarFormat> {
    None
}

pub fn check(_file: &GrammarFile, _args: &Check) -> Result<Verdict, Failure> {
    Err(MISSING.into())
}

pub fn engine(_file: &GrammarFile, _method: &MethodArgs, _request: Request) -> Result<Box<dyn Engine>, Failure> {
    Err(MISSING.into())
}

pub fn rules(_file: &GrammarFile) -> Result<Picture, Failure> {
    Err(MISSING.into())
}

pub fn automaton(_file: &GrammarFile, _method: &MethodArgs) -> Result<Drawing, Failure> {
    Err(MISSING.into())
}
