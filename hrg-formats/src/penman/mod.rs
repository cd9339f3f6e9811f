//! PENMAN, the notation of Abstract Meaning Representations: what its brackets mean as a hypergraph.

mod lexer;
mod tree;

use std::borrow::Cow;

use hashbrown::HashSet;
use hrg_runtime::NodeId;

use crate::input::{Malformed, excerpt};
use crate::model::Draft;
pub use lexer::{Graphs, begins_graph};
use tree::{Branch, CONCEPT, Target};

/// Reads one graph. Its first variable gets an edge with the label `top`.
pub fn read(text: &str, top: Option<&str>, draft: &mut Draft) -> Result<(), Malformed> {
    let tree = tree::read(text)?;
    let variables: HashSet<&str> = tree.variables.iter().flatten().copied().collect();
    let mut names = (1u64..).map(|number| format!("_{number}")).filter(|name| !variables.contains(name.as_str()));
    let mut unnamed = |draft: &mut Draft| draft.end(&names.next().unwrap_or_default());

    let mut nodes: Vec<NodeId> = Vec::with_capacity(tree.variables.len());
    for variable in &tree.variables {
        nodes.push(match variable {
            Some(name) => draft.end(name),
            None => unnamed(draft),
        });
    }
    if let Some(top) = top {
        draft.elements.add_labelled(top, &nodes[..1], 0);
    }
    for Branch { node, role, target, offset } in tree.branches {
        let source = nodes[node];
        let variable = match target {
            Target::Node(node) => Some(nodes[node]),
            Target::Symbol(name) if role != CONCEPT && variables.contains(name) => Some(draft.end(name)),
            _ => None,
        };
        if let Some(target) = variable {
            match role.strip_suffix("-of") {
                Some(role) => draft.elements.add_labelled(role, &[target, source], offset),
                None => draft.elements.add_labelled(role, &[source, target], offset),
            }
            continue;
        }
        let holder = if role == CONCEPT { source } else { unnamed(draft) };
        if holder != source {
            draft.elements.add_labelled(role, &[source, holder], offset);
        }
        let constant = match target {
            Target::Symbol(constant) => constant.into(),
            Target::Quoted(constant) => unquote(constant),
            Target::Node(_) | Target::Missing => continue,
        };
        if top == Some(&constant) && draft.warnings.is_empty() {
            let clash = format!("this `{}` looks like the marker of the first variable", excerpt(&constant));
            draft.warnings.push(Malformed::new(offset, format!("{clash}; choose another with `--top=LABEL`")));
        }
        draft.elements.add_labelled(&constant, &[holder], offset);
    }
    Ok(())
}

/// The text of a string. Its escapes are JSON's, and where they are not, only `\"` is one.
fn unquote(quoted: &str) -> Cow<'_, str> {
    let inner = &quoted[1..quoted.len() - 1];
    if !inner.contains('\\') {
        return inner.into();
    }
    unescape(inner).unwrap_or_else(|| inner.replace("\\\"", "\"")).into()
}

fn unescape(mut text: &str) -> Option<String> {
    const LETTERS: &str = "\"\\/bfnrt";
    const MEANINGS: &[u8] = b"\"\\/\x08\x0C\n\r\t";
    const DIGITS: usize = 4;
    let mut units = Vec::new();
    while let Some((plain, escape)) = text.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (letter, rest) = escape.split_at_checked(1)?;
        text = rest;
        if letter == "u" {
            let (digits, rest) = text.split_at_checked(DIGITS)?;
            units.push(u16::from_str_radix(digits, 16).ok()?);
            text = rest;
        } else {
            units.push(MEANINGS[LETTERS.find(letter)?].into());
        }
    }
    units.extend(text.encode_utf16());
    String::from_utf16(&units).ok()
}
