//! The arguments, whose comments are the help text.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Parser, Subcommand, ValueEnum};
pub use hrg_analysis::Method;
use hrg_formats::Format;
use hrg_formats::input::{Encoding, encoding_named};

const STATUS: &str = "Exit status:
  0  the grammar passes, or every input is accepted
  1  the grammar does not pass, or an input is rejected
  2  no answer: a wrong call, unreadable input, or a spent budget";

const FIND_STATUS: &str = "Exit status:
  0  something is found
  1  nothing is found
  2  no answer: a wrong call, unreadable input, or a spent budget";

/// Checks graph grammars, parses and searches with them, samples their languages and draws them
#[derive(Parser)]
#[command(name = "hrg", version, after_help = STATUS, max_term_width = 100)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Say which methods can parse a grammar, or explain why not
    #[command(after_help = STATUS)]
    Check(Check),
    /// Parse graphs or sentences, and print each derivation or the reason for each rejection
    #[command(after_help = STATUS)]
    Parse(Parse),
    /// Find the parts of graphs that a nonterminal derives
    #[command(after_help = FIND_STATUS)]
    Find(Find),
    /// Print a random graph of a grammar's language
    Sample(Sample),
    /// Draw rules, an automaton, a graph, its parts or a derivation, as DOT or SVG
    Draw(Draw),
    /// Print graphs of any format as graph text, to show the edges that a grammar sees
    Convert(Convert),
}

#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    #[command(flatten)]
    pub method: MethodArgs,
    /// Also print the automaton's states, with their items and lookahead sets
    #[arg(long, conflicts_with = "json")]
    pub states: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub encoding: EncodingArg,
}

#[derive(clap::Args)]
pub struct Parse {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub method: MethodArgs,
    #[command(flatten)]
    pub request: Request,
    /// Print one JSON object a line for each graph or sentence
    #[arg(long)]
    pub json: bool,
}

/// What to find out about each input.
#[derive(clap::Args, Clone, Copy, Default)]
pub struct Request {
    /// Print the K derivations of greatest weight
    #[arg(long, value_name = "K")]
    pub best: Option<NonZeroUsize>,
    /// Count the derivations
    #[arg(long)]
    pub count: bool,
    /// Print the parser's moves
    #[arg(long)]
    pub trace: bool,
    /// Leave out the derivations
    #[arg(long)]
    pub brief: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
}

#[derive(clap::Args, Clone, Copy, Default)]
pub struct BudgetArgs {
    /// Let general and glr give up on an input after this many steps of work
    #[arg(long, value_name = "STEPS")]
    pub budget: Option<u64>,
    /// Let general and glr give up on an input at this many MiB of memory
    #[arg(long, value_name = "MIB")]
    pub budget_memory: Option<u64>,
}

#[derive(clap::Args)]
pub struct Find {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    #[command(flatten)]
    pub files: Files,
    #[command(flatten)]
    pub search: SearchArgs,
    /// Print one JSON object a line for each graph
    #[arg(long)]
    pub json: bool,
}

#[derive(clap::Args)]
pub struct SearchArgs {
    /// The nonterminal to find [default: the one with #[find]]
    #[arg(long, value_name = "NAME")]
    pub part: Option<String>,
    #[command(flatten)]
    pub budget: BudgetArgs,
}

#[derive(clap::Args)]
pub struct Sample {
    #[command(flatten)]
    pub grammar: GrammarArgs,
    /// About how many edges the graph should have
    #[arg(long, value_name = "N")]
    pub edges: usize,
    /// The same seed gives the same graphs
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub seed: u64,
    /// Print this many graphs, each ended by `;`
    #[arg(long, value_name = "K")]
    pub graphs: Option<u64>,
    /// Print one JSON object a line for each graph
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub encoding: EncodingArg,
}

#[derive(clap::Args)]
pub struct Draw {
    #[command(subcommand)]
    pub subject: Subject,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE", global = true)]
    pub output: Option<PathBuf>,
    /// What to write [default: svg if FILE ends in .svg, else dot]
    #[arg(long, value_name = "KIND", global = true)]
    pub to: Option<Medium>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Medium {
    Dot,
    Svg,
}

#[derive(Subcommand)]
pub enum Subject {
    /// The rules of a grammar
    Rules {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[command(flatten)]
        encoding: EncodingArg,
    },
    /// The automaton of a grammar, with its conflicts marked
    Automaton {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[command(flatten)]
        method: MethodArgs,
        #[command(flatten)]
        encoding: EncodingArg,
    },
    /// A graph. If a grammar is given and rejects it, the nodes and edges concerned are marked
    Graph {
        #[command(flatten)]
        input: OneInput,
        #[command(flatten)]
        grammar: OptionalGrammar,
        #[command(flatten)]
        method: MethodArgs,
        #[command(flatten)]
        budget: BudgetArgs,
    },
    /// The derivation of a graph or sentence, as a tree
    Derivation {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[command(flatten)]
        input: OneInput,
        #[command(flatten)]
        method: MethodArgs,
        #[command(flatten)]
        budget: BudgetArgs,
    },
    /// A graph, with its derivation as nested boxes
    Parts {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[command(flatten)]
        input: OneInput,
        #[command(flatten)]
        boxes: Boxes,
        #[command(flatten)]
        method: MethodArgs,
        #[command(flatten)]
        budget: BudgetArgs,
    },
    /// A graph, with what `hrg find` finds in it as boxes
    Matches {
        #[command(flatten)]
        grammar: GrammarArgs,
        #[command(flatten)]
        input: OneInput,
        #[command(flatten)]
        boxes: Boxes,
        #[command(flatten)]
        search: SearchArgs,
    },
}

/// Which parts of a graph get a box.
#[derive(clap::Args)]
pub struct Boxes {
    /// Box only these nonterminals and alternatives [default: those that show structure]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    pub only: Vec<String>,
    /// Draw each outermost box as one node
    #[arg(long)]
    pub fold: bool,
}

#[derive(clap::Args)]
pub struct Convert {
    #[command(flatten)]
    pub grammar: OptionalGrammar,
    #[command(flatten)]
    pub files: Files,
}

#[derive(clap::Args)]
pub struct GrammarArgs {
    /// The grammar's file, builtin:NAME, or - for standard input
    pub grammar: PathBuf,
    /// The grammar's format [default: recognised by content]
    #[arg(long, value_name = "FORMAT")]
    pub grammar_format: Option<GrammarFormat>,
    /// The weights of a Bolinas grammar are natural logarithms
    #[arg(long)]
    pub log_weights: bool,
}

/// A grammar that a command can do without.
#[derive(clap::Args)]
pub struct OptionalGrammar {
    /// The grammar whose patterns pick out the edges
    #[arg(long, value_name = "GRAMMAR")]
    grammar: Option<PathBuf>,
    /// The grammar's format [default: recognised by content]
    #[arg(long, value_name = "FORMAT", requires = "grammar")]
    grammar_format: Option<GrammarFormat>,
    /// The weights of a Bolinas grammar are natural logarithms
    #[arg(long, requires = "grammar")]
    log_weights: bool,
}

impl OptionalGrammar {
    pub fn given(&self) -> Option<GrammarArgs> {
        let grammar = self.grammar.clone()?;
        Some(GrammarArgs { grammar, grammar_format: self.grammar_format, log_weights: self.log_weights })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum GrammarFormat {
    Hrg,
    Bolinas,
    Lcfrs,
    #[value(alias = "discodop")]
    DiscoDop,
}

#[derive(clap::Args, Clone, Default)]
pub struct MethodArgs {
    /// The method [default: the grammar's own; else psr, then ptd, or lr; general for other tools' grammars]
    #[arg(long, value_name = "P", value_parser = method())]
    pub parser: Option<Method>,
    /// Keep the analysis from reordering the literals of a rule
    #[arg(long)]
    pub as_written: bool,
    #[command(flatten)]
    pub lcfrs: StringFlags,
}

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "String grammars")]
pub struct StringFlags {
    /// Demand a word between the components of a nonterminal [default for disco-dop's grammars]
    #[arg(long, overrides_with = "no_gaps")]
    pub gaps: bool,
    /// Let the components of a nonterminal touch [default for .lcfrs grammars]
    #[arg(long, overrides_with = "gaps")]
    pub no_gaps: bool,
    /// The start symbol of a disco-dop grammar [default: ROOT, or else the first left side]
    #[arg(long, value_name = "LABEL")]
    pub start: Option<String>,
    /// The lexicon of a disco-dop grammar [default: NAME.lex or NAME.lex.gz beside NAME.rules]
    #[arg(long, value_name = "FILE")]
    pub lexicon: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Files {
    /// The files to read, or - for standard input
    #[arg(value_name = "INPUT", required = true)]
    pub inputs: Vec<PathBuf>,
    /// How many threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args)]
pub struct OneInput {
    /// The file to read, or - for standard input
    pub input: PathBuf,
    /// Which of the file's graphs or sentences to draw, counted from 1
    #[arg(long, value_name = "N")]
    pub nth: Option<NonZeroUsize>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(clap::Args, Clone)]
pub struct Reading {
    /// The input's format [default: recognised by content]
    #[arg(long, value_name = "FORMAT")]
    pub format: Option<InputFormat>,
    /// In PENMAN, give the first variable the edge `top`, or one with this label
    #[arg(long, value_name = "LABEL", num_args = 0..=1, require_equals = true, default_missing_value = "top")]
    pub top: Option<String>,
    /// In DOT, read each top-level cluster as a graph
    #[arg(long)]
    pub clusters: bool,
    #[command(flatten)]
    pub encoding: EncodingArg,
}

impl Reading {
    /// What the readers of graphs need to know.
    pub fn meaning(&self) -> hrg_formats::Reading {
        hrg_formats::Reading { top: self.top.clone(), clusters: self.clusters }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum InputFormat {
    #[value(alias = "graph-text")]
    Text,
    Dot,
    #[value(alias = "amr")]
    Penman,
    Bolinas,
    Bpmn,
    Graphml,
    #[value(alias = "node-link")]
    Json,
    #[value(alias = "tsv")]
    Csv,
    Sentences,
}

impl InputFormat {
    pub fn of_graphs(self) -> Option<Format> {
        Some(match self {
            InputFormat::Text => Format::Text,
            InputFormat::Dot => Format::Dot,
            InputFormat::Penman => Format::Penman,
            InputFormat::Bolinas => Format::Bolinas,
            InputFormat::Bpmn => Format::Bpmn,
            InputFormat::Graphml => Format::GraphMl,
            InputFormat::Json => Format::Json,
            InputFormat::Csv => Format::Csv,
            InputFormat::Sentences => return None,
        })
    }
}

#[derive(clap::Args, Clone, Copy)]
pub struct EncodingArg {
    /// The encoding of files without a byte-order mark, such as windows-1252 [default: as declared, or UTF-8]
    #[arg(long = "encoding", value_name = "NAME", value_parser = encoding_named)]
    pub named: Option<&'static Encoding>,
}

fn method() -> impl TypedValueParser<Value = Method> {
    let names = PossibleValuesParser::new(["psr", "ptd", "general", "lr", "glr"]);
    names.try_map(|name| Method::from_name(&name).ok_or("no method has this name"))
}
