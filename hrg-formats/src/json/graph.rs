//! What a node-link object means: `nodes`, and `links` or `edges` with a `source` and a `target`.

use std::borrow::Cow;

use hrg_runtime::NodeId;

use super::values::{Json, Value};
use crate::input::Malformed;
use crate::model::{Draft, List};

type Members<'j> = [(Cow<'j, str>, Value<'j>)];

/// Reads one graph.
pub fn read(text: &str, draft: &mut Draft) -> Result<(), Malformed> {
    let json = Json::new(text);
    let graph = json.root().members("an object with `nodes` and `links`")?;
    let about = member(&graph, "graph").filter(|about| about.is_object());
    let about = about.map(|about| about.members("an object")).transpose()?.unwrap_or_default();
    let name = member(&about, "name").or(member(&graph, "name")).map(Value::text).transpose()?;
    draft.name = name.filter(|name| !name.is_empty()).map(Cow::into_owned);

    let nodes = member(&graph, "nodes");
    let links = match (member(&graph, "links"), member(&graph, "edges")) {
        (Some(_), Some(edges)) => {
            return Err(Malformed::new(edges.offset(), "a graph has `links` or `edges`, not both"));
        }
        (Some(links), None) | (None, Some(links)) => links,
        (None, None) => {
            return Err(Malformed::new(0, "this is no node-link graph: it has neither `links` nor `edges`"));
        }
    };
    let mut reader = Reader { draft, lists_nodes: nodes.is_some(), has_numeric_ids: false };
    if let Some(nodes) = nodes {
        nodes.items("a list of nodes")?.try_for_each(|node| reader.node(node))?;
    }
    links.items("a list of links")?.try_for_each(|link| reader.link(link))
}

/// The last member of this name, unless it is `null`.
fn member<'j>(members: &Members<'j>, name: &str) -> Option<Value<'j>> {
    members.iter().rfind(|(other, _)| other == name).map(|&(_, value)| value).filter(|value| !value.is_null())
}

/// What names a node. Older examples of d3 have a `name` in place of an `id`.
fn id<'j>(members: &Members<'j>) -> Option<Value<'j>> {
    member(members, "id").or(member(members, "name"))
}

struct Reader<'d> {
    draft: &'d mut Draft,
    lists_nodes: bool,
    /// Unless some node's id is a number, a number in a link is the node's position in the list, as in d3.
    has_numeric_ids: bool,
}

impl Reader<'_> {
    fn node(&mut self, node: Value<'_>) -> Result<(), Malformed> {
        let members = if node.is_object() { node.members("a node")? } else { vec![("id".into(), node)] };
        let attributes = self.attributes(&members)?;
        self.has_numeric_ids |= member(&members, "id").is_some_and(|id| !id.is_string());
        let position = self.draft.elements.nodes.len();
        let mut name = id(&members).map_or_else(|| Ok(position.to_string().into()), Value::text)?;
        // Only ids must differ.
        while member(&members, "id").is_none() && self.draft.names.find(&name).is_some() {
            name = format!("{name}#{position}").into();
        }
        self.draft.declare(&name, attributes, node.offset()).map(drop)
    }

    fn link(&mut self, link: Value<'_>) -> Result<(), Malformed> {
        let members = link.members("a link with `source` and `target`")?;
        let mut end = |name| match member(&members, name) {
            Some(end) => self.end(end),
            None => Err(Malformed::new(link.offset(), format!("this link has no `{name}`"))),
        };
        let ends = [end("source")?, end("target")?];
        let others: Vec<_> = members.into_iter().filter(|(name, _)| name != "source" && name != "target").collect();
        let attributes = self.attributes(&others)?;
        self.draft.elements.add_edge(attributes, &ends, link.offset());
        Ok(())
    }

    fn end(&mut self, mut end: Value<'_>) -> Result<NodeId, Malformed> {
        // A simulation of d3 puts the nodes themselves into the links.
        if end.is_object() {
            end = id(&end.members("a node")?).unwrap_or(end);
        }
        let name = end.text()?;
        if !self.lists_nodes {
            return Ok(self.draft.node(&name, List::default(), end.offset()));
        }
        self.draft.declared(&name, end.offset()).or_else(|lacking| {
            let position = name.parse().ok().filter(|_| !self.has_numeric_ids && !end.is_string());
            position.filter(|&position| position < self.draft.elements.nodes.len()).map(NodeId::new).ok_or(lacking)
        })
    }

    fn attributes(&mut self, members: &Members<'_>) -> Result<List, Malformed> {
        let mut given = members.iter().filter(|(_, value)| !value.is_null());
        let attributes = &mut self.draft.elements.attributes;
        given.try_fold(List::default(), |list, (name, value)| Ok(attributes.with(list, name, &value.text()?)))
    }
}
