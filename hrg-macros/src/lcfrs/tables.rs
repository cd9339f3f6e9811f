//! The runtime's tables as constant expressions.

use hrg_analysis::lcfrs::runtime::{Cover, Engine, Language, Lists, Rules, Step, Steps, Table};
use proc_macro2::{Literal, TokenStream};
use std::borrow::Cow;

/// A `Language` that borrows all its parts.
pub fn language(Language { words, heads, written, rules, log_weights, gaps, engine }: &Language) -> TokenStream {
    let [words, heads] = [words, heads].map(|list| strings(list));
    let log_weights = floats(log_weights);
    let written = lists(written);
    let rules = self::rules(rules);
    let engine = match engine {
        Engine::Lr(found) => call(&code!(Lr), &table(found)),
        Engine::Glr(found) => call(&code!(Glr), &table(found)),
        Engine::Chart(found) => call(&code!(Chart), &cover(found)),
    };
    code! {{
        use rt::Cow::Borrowed;
        use rt::lcfrs::{Cover, Engine, Language, Lists, Rules, Step, Steps, Table};
        Language {
            words: #words,
            heads: #heads,
            written: #written,
            rules: #rules,
            log_weights: #log_weights,
            gaps: #gaps,
            engine: #engine,
        }
    }}
}

fn call(variant: &TokenStream, tables: &TokenStream) -> TokenStream {
    code!(Engine::#variant(#tables))
}

fn rules(Rules { first_segment, rule, symbols, variables, origin, places }: &Rules) -> TokenStream {
    let [first_segment, rule, origin] = [first_segment, rule, origin].map(|list| numbers(list));
    let [symbols, variables, places] = [symbols, variables, places].map(lists);
    code! {
        Rules {
            first_segment: #first_segment,
            rule: #rule,
            symbols: #symbols,
            variables: #variables,
            origin: #origin,
            places: #places,
        }
    }
}

fn table(Table { lookaheads, slots, slot, actions, conflicts, gotos, forks }: &Table) -> TokenStream {
    let [slot, actions, gotos, forks] = [slot, actions, gotos, forks].map(|list| numbers(list));
    let conflicts = lists(conflicts);
    code! {
        Table {
            lookaheads: #lookaheads,
            slots: #slots,
            slot: #slot,
            actions: #actions,
            conflicts: #conflicts,
            gotos: #gotos,
            forks: #forks,
        }
    }
}

fn cover(Cover { symbols, units, pairs, corners, costs, class, begins, precedes }: &Cover) -> TokenStream {
    let [units, pairs] = [units, pairs].map(steps);
    let costs = floats(costs);
    let class = numbers(class);
    let [corners, begins, precedes] = [corners, begins, precedes].map(lists);
    code! {
        Cover {
            symbols: #symbols,
            units: #units,
            pairs: #pairs,
            corners: #corners,
            costs: #costs,
            class: #class,
            begins: #begins,
            precedes: #precedes,
        }
    }
}

fn steps(Steps { offsets, steps }: &Steps) -> TokenStream {
    let offsets = numbers(offsets);
    let steps = steps
        .iter()
        .map(|Step { parent, rest, segment }| code!(Step { parent: #parent, rest: #rest, segment: #segment }));
    code!(Steps { offsets: #offsets, steps: Borrowed(&[#(#steps),*]) })
}

fn lists(Lists { offsets, data }: &Lists) -> TokenStream {
    let offsets = numbers(offsets);
    let data = numbers(data);
    code!(Lists { offsets: #offsets, data: #data })
}

/// One text for the compiler to split is much faster than a token for each number.
fn numbers(numbers: &[u32]) -> TokenStream {
    let list: TokenStream = format!("{numbers:?}").parse().expect("a list of numbers is valid Rust");
    code!(Borrowed(&#list))
}

fn floats(floats: &[f64]) -> TokenStream {
    // Adding zero turns -0.0 into 0.0.
    let floats = floats.iter().map(|float| Literal::f64_unsuffixed(float + 0.0));
    code!(Borrowed(&[#(#floats),*]))
}

fn strings(strings: &[Cow<'_, str>]) -> TokenStream {
    let strings = strings.iter().map(|string| &**string);
    code!(Borrowed(&[#(Borrowed(#strings)),*]))
}
