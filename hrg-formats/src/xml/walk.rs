//! Walks through a document for a format, and charges each fault to the graph that it lies in.

use std::borrow::Cow;

use super::cursor::{Cursor, Event, Tag};
use crate::input::{Malformed, Mended, excerpt};
use crate::model::{Draft, List};

/// What a format makes of the elements below its root. After an error, the walk goes on.
pub trait Vocabulary<'t>: Default {
    /// The name of the root element.
    const ROOT: &'static str;
    /// What a file lacks that has no graph.
    const NOTHING: &'static str;
    /// What is kept about an open element. The default is for one whose content means nothing.
    type Role: Default;

    fn root(&mut self) -> Self::Role;
    fn open(
        &mut self,
        parent: &mut Self::Role,
        tag: &Tag<'t>,
        graphs: &mut Graphs<'t>,
    ) -> Result<Self::Role, Malformed>;
    fn text(&mut self, _role: &Self::Role, _text: &str) {}
    fn close(&mut self, role: Self::Role, parent: &mut Self::Role, graphs: &mut Graphs<'t>) -> Result<(), Malformed>;
}

/// An edge whose nodes may be declared after it.
pub struct Link<'t> {
    pub ends: Vec<Cow<'t, str>>,
    pub attributes: List,
    pub offset: usize,
}

/// A graph whose element is open.
pub struct OpenGraph<'t> {
    pub draft: Draft,
    pub links: Vec<Link<'t>>,
}

/// The graphs of a document.
#[derive(Default)]
pub struct Graphs<'t> {
    /// The innermost last.
    open: Vec<OpenGraph<'t>>,
    done: Vec<Draft>,
    /// The first fault that lies in no graph.
    fault: Option<Malformed>,
}

impl<'t> Graphs<'t> {
    /// Begins a graph that is named by the element's `id`.
    pub fn begin(&mut self, tag: &Tag<'_>) {
        let name = tag.attribute("id").filter(|id| !id.is_empty()).map(|id| id.to_string());
        self.open.push(OpenGraph { draft: Draft { name, offset: tag.offset, ..Draft::default() }, links: Vec::new() });
    }

    /// The innermost graph. A vocabulary asks for it only inside of one.
    pub fn current(&mut self) -> &mut OpenGraph<'t> {
        self.open.last_mut().expect("an element of a graph is open")
    }

    /// The attributes of a tag, but for some, in front of a list of the innermost graph.
    pub fn attributes(&mut self, list: List, tag: &Tag<'_>, except: &[&str]) -> List {
        let attributes = &mut self.current().draft.elements.attributes;
        let wanted = tag.attributes.iter().filter(|(name, _)| !except.contains(name));
        wanted.fold(list, |list, (name, value)| attributes.with(list, name, value))
    }

    /// Ends the innermost graph, now that all its nodes are known. It is dropped unless it is wanted or has a fault.
    pub fn end(&mut self, is_wanted: bool) {
        let Some(OpenGraph { mut draft, links }) = self.open.pop() else { return };
        let mut nodes = Vec::new();
        let joined = links.into_iter().filter(|_| is_wanted).try_for_each(|Link { ends, attributes, offset }| {
            nodes.clear();
            ends.iter().try_for_each(|end| draft.declared(end, offset).map(|node| nodes.push(node)))?;
            draft.elements.add_edge(attributes, &nodes, offset);
            Ok(())
        });
        draft.fault = draft.fault.or(joined.err());
        if is_wanted || draft.fault.is_some() {
            self.done.push(draft);
        }
    }

    fn fail(&mut self, fault: Option<Malformed>) {
        let first = self.open.last_mut().map_or(&mut self.fault, |graph| &mut graph.draft.fault);
        *first = first.take().or(fault);
    }
}

/// The graphs of a document in the order in which they begin, and a draft that has failed for a fault outside them.
pub fn read<'t, V: Vocabulary<'t>>(document: &'t Mended<'t>) -> Vec<Draft> {
    let mut graphs = Graphs::default();
    let mut cursor = Cursor::new(document);
    let fatal = walk(&mut cursor, V::default(), &mut graphs).err();
    graphs.fail(cursor.fault);
    let Graphs { mut open, mut done, fault } = graphs;
    done.extend(fault.map(Draft::failed));
    if let Some(fatal) = fatal {
        // It is reported once, for the outermost graph that it cuts short. An earlier fault is the likelier cause.
        let earlier = open.iter_mut().find_map(|graph| graph.draft.fault.take());
        done.push(match open.into_iter().next() {
            Some(graph) => Draft { fault: earlier.or(Some(fatal)), ..graph.draft },
            None => Draft::failed(fatal),
        });
    }
    if done.is_empty() {
        done.push(Draft::failed(Malformed::new(0, V::NOTHING)));
    }
    done.sort_by_key(|draft| draft.offset);
    done
}

fn walk<'t, V: Vocabulary<'t>>(
    cursor: &mut Cursor<'t>,
    mut format: V,
    graphs: &mut Graphs<'t>,
) -> Result<(), Malformed> {
    let mut roles: Vec<V::Role> = Vec::new();
    while let Some(event) = cursor.next()? {
        match (event, roles.last_mut()) {
            (Event::Open(tag), None) if tag.name == V::ROOT => roles.push(format.root()),
            (Event::Open(tag), None) => {
                let known = "BPMN has `definitions` there, and GraphML `graphml`";
                return Err(Malformed::new(
                    tag.offset,
                    format!("the root element is `{}`; {known}", excerpt(tag.name)),
                ));
            }
            (Event::Open(tag), Some(parent)) => {
                let role = format.open(parent, &tag, graphs);
                // A fault in the tag of a graph belongs to that graph, and explains what is missing from the tag.
                graphs.fail(cursor.fault.take());
                roles.push(role.map_err(|fault| graphs.fail(Some(fault))).unwrap_or_default());
            }
            (Event::Text(text), Some(role)) => format.text(role, &text),
            (Event::Text(_), None) => {}
            (Event::Close, _) => {
                graphs.fail(cursor.fault.take());
                if let (Some(role), Some(parent)) = (roles.pop(), roles.last_mut()) {
                    let closed = format.close(role, parent, graphs);
                    graphs.fail(closed.err());
                }
            }
        }
        graphs.fail(cursor.fault.take());
    }
    Ok(())
}
