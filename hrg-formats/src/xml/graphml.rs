//! GraphML: each top-level graph, with the nodes and edges of the graphs nested in it.
//!
//! A `data` is an attribute under the name that its `key` declares. yEd keeps labels and shapes in elements of its own
//! inside a `data`, and those count where no `data` says otherwise.

use std::borrow::Cow;

use hashbrown::HashMap;
use hrg_runtime::NodeId;
use hrg_runtime::text::patterns::LABEL;

use super::cursor::Tag;
use super::walk::{Graphs, Link, Vocabulary};
use crate::input::{Malformed, excerpt};
use crate::model::List;

/// The elements of yEd and yFiles whose text is a label.
const YED_LABELS: [&str; 3] = ["NodeLabel", "EdgeLabel", "Label.Text"];

/// What Gephi and others call the key of the label.
const LABEL_KEYS: [&str; 3] = [LABEL, "node label", "edge label"];

/// The elements that can have attributes with defaults.
const DOMAINS: [&str; 3] = ["node", "edge", "hyperedge"];

/// How many bytes of defaults may be copied into the graphs of one file.
const MAX_DEFAULTS: usize = 256 << 20;

/// The longest name of a key. It is looked up for each `data`.
const MAX_KEY_NAME: usize = 1_000;

/// What a default costs beyond its text.
const DEFAULT_OVERHEAD: usize = 64;

#[derive(Default)]
pub struct GraphMl {
    keys: Vec<Key>,
    key_ids: HashMap<String, KeyId>,
    /// The keys that have a default, each with it.
    defaults: Vec<(KeyId, String)>,
    /// For each of the [`DOMAINS`], the defaults as a list of the current graph.
    default_lists: [List; 3],
    copied: usize,
    /// The text so far of the `data`, `default` or label that is open.
    text: String,
    /// What yEd says in the `data` that is open.
    drawn: Drawn,
}

#[derive(Clone, Copy)]
pub struct KeyId(usize);

struct Key {
    name: String,
    domain: String,
}

#[derive(Default)]
struct Drawn {
    /// Whether the `data` has elements in it, and so no text of its own.
    has_markup: bool,
    label: Option<String>,
    shape: Option<String>,
}

/// What a `data` can belong to.
#[derive(Clone, Copy)]
pub enum Owner {
    Node(NodeId),
    /// By its position among the links.
    Link(usize),
}

#[derive(Default)]
pub enum Role {
    Root,
    Key(KeyId),
    Default(KeyId),
    Graph {
        is_top: bool,
    },
    Element {
        owner: Owner,
        has_label: bool,
    },
    Data(KeyId),
    /// An element inside a `data`.
    Markup,
    DrawnLabel,
    #[default]
    Other,
}

impl<'t> Vocabulary<'t> for GraphMl {
    const ROOT: &'static str = "graphml";
    const NOTHING: &'static str = "this file has no `graph`";
    type Role = Role;

    fn root(&mut self) -> Role {
        Role::Root
    }

    fn open(&mut self, parent: &mut Role, tag: &Tag<'t>, graphs: &mut Graphs<'t>) -> Result<Role, Malformed> {
        Ok(match (&*parent, tag.name) {
            (Role::Data(_) | Role::Markup, _) => self.markup(tag),
            _ if !tag.is_own => Role::Other,
            (Role::Root, "key") => Role::Key(self.key(tag)?),
            (&Role::Key(key), "default") => {
                self.text.clear();
                Role::Default(key)
            }
            (Role::Root, "graph") => {
                graphs.begin(tag);
                graphs.current().draft.fault = self.copy_defaults(tag, graphs).err();
                Role::Graph { is_top: true }
            }
            (Role::Element { .. }, "graph") => Role::Graph { is_top: false },
            (Role::Graph { .. }, name) if DOMAINS.contains(&name) => {
                Role::Element { owner: self.element(tag, graphs)?, has_label: false }
            }
            (&Role::Element { owner: Owner::Link(link), .. }, "endpoint") => {
                graphs.current().links[link].ends.push(tag.required("node")?);
                Role::Other
            }
            (Role::Graph { .. } | Role::Element { .. }, "data") => {
                let id = tag.required("key")?;
                let undeclared = || Malformed::new(tag.offset, format!("no `key` has the id `{}`", excerpt(&id)));
                self.text.clear();
                self.drawn = Drawn::default();
                Role::Data(*self.key_ids.get(&*id).ok_or_else(undeclared)?)
            }
            (Role::Graph { .. } | Role::Element { .. }, "locator") => {
                return Err(Malformed::new(
                    tag.offset,
                    "a `locator` points to another file, and those are never loaded",
                ));
            }
            (Role::Root | Role::Element { .. }, name) if DOMAINS.contains(&name) => {
                return Err(Malformed::new(tag.offset, format!("this `{name}` does not stand directly in a `graph`")));
            }
            _ => Role::Other,
        })
    }

    fn text(&mut self, role: &Role, text: &str) {
        if matches!(role, Role::Default(_) | Role::Data(_) | Role::DrawnLabel) {
            self.text.push_str(text);
        }
    }

    fn close(&mut self, role: Role, parent: &mut Role, graphs: &mut Graphs<'t>) -> Result<(), Malformed> {
        let text = self.text.trim_ascii();
        match (role, parent) {
            (Role::Default(key), _) if !text.is_empty() => self.defaults.push((key, text.to_owned())),
            (Role::DrawnLabel, _) if !text.is_empty() => _ = self.drawn.label.get_or_insert_with(|| text.to_owned()),
            (Role::Data(key), Role::Graph { is_top: true }) if self.keys[key.0].name == "name" && !text.is_empty() => {
                graphs.current().draft.name = Some(text.to_owned());
            }
            (Role::Data(key), Role::Element { owner, has_label }) => {
                let graph = graphs.current();
                let elements = &mut graph.draft.elements;
                let list = match *owner {
                    Owner::Node(node) => &mut elements.nodes[node.index()].attributes,
                    Owner::Link(link) => &mut graph.links[link].attributes,
                };
                let stated = (!self.drawn.has_markup).then_some((self.keys[key.0].name.as_str(), text));
                *has_label |= stated.is_some_and(|(name, text)| name == LABEL && !text.is_empty());
                let label = self.drawn.label.as_deref().filter(|_| !*has_label).map(|label| (LABEL, label));
                let shape = self.drawn.shape.as_deref().map(|shape| ("shape", shape));
                for (name, value) in [stated, label, shape].into_iter().flatten() {
                    *list = elements.attributes.with(*list, name, value);
                }
            }
            (Role::Graph { is_top: true }, _) => graphs.end(true),
            _ => {}
        }
        Ok(())
    }
}

impl GraphMl {
    fn key(&mut self, tag: &Tag<'_>) -> Result<KeyId, Malformed> {
        let id = tag.required("id")?;
        let name = tag.attribute("attr.name").unwrap_or(&id);
        if name.len() > MAX_KEY_NAME {
            return Err(Malformed::new(
                tag.offset,
                format!("this name is longer than the limit of {MAX_KEY_NAME} bytes"),
            ));
        }
        let is_label = LABEL_KEYS.iter().any(|known| known.eq_ignore_ascii_case(name));
        let name = if is_label { LABEL } else { name }.to_owned();
        let key = KeyId(self.keys.len());
        self.keys.push(Key { name, domain: tag.attribute("for").map_or("all", |domain| domain).to_owned() });
        self.key_ids.insert(id.into_owned(), key);
        Ok(key)
    }

    fn copy_defaults(&mut self, tag: &Tag<'_>, graphs: &mut Graphs<'_>) -> Result<(), Malformed> {
        self.default_lists = Default::default();
        let attributes = &mut graphs.current().draft.elements.attributes;
        for (key, value) in &self.defaults {
            let key = &self.keys[key.0];
            self.copied += key.name.len() + value.len() + DEFAULT_OVERHEAD;
            if self.copied > MAX_DEFAULTS {
                let limit = format!("the limit of {} MiB", MAX_DEFAULTS >> 20);
                return Err(Malformed::new(tag.offset, format!("the defaults of all graphs take more than {limit}")));
            }
            for (domain, list) in DOMAINS.iter().zip(&mut self.default_lists) {
                if key.domain == *domain || key.domain == "all" {
                    *list = attributes.with(*list, &key.name, value);
                }
            }
        }
        Ok(())
    }

    /// Adds a node, an edge or a hyperedge.
    fn element<'t>(&self, tag: &Tag<'t>, graphs: &mut Graphs<'t>) -> Result<Owner, Malformed> {
        let defaults = DOMAINS.iter().position(|&domain| domain == tag.name).map(|domain| self.default_lists[domain]);
        let attributes = graphs.attributes(defaults.unwrap_or_default(), tag, &["source", "target"]);
        let graph = graphs.current();
        let ends: Vec<Cow<'t, str>> = match tag.name {
            "node" => return graph.draft.declare(&tag.required("id")?, attributes, tag.offset).map(Owner::Node),
            "edge" => vec![tag.required("source")?, tag.required("target")?],
            _ => Vec::new(),
        };
        graph.links.push(Link { ends, attributes, offset: tag.offset });
        Ok(Owner::Link(graph.links.len() - 1))
    }

    /// An element inside a `data`.
    fn markup(&mut self, tag: &Tag<'_>) -> Role {
        self.drawn.has_markup = true;
        let (found, attribute) = match tag.name {
            "Label" => (&mut self.drawn.label, "Text"),
            "Shape" => (&mut self.drawn.shape, "type"),
            "GenericNode" => (&mut self.drawn.shape, "configuration"),
            name if YED_LABELS.contains(&name) => {
                self.text.clear();
                return Role::DrawnLabel;
            }
            _ => return Role::Markup,
        };
        *found = found.take().or_else(|| tag.attribute(attribute).map(|value| value.to_string()));
        Role::Markup
    }
}
