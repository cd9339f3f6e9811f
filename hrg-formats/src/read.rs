//! Hands an item to the reader of its format, and turns the offsets in the result into places.

use std::sync::Arc;

use hrg_runtime::ids::MAX_IDS;

use crate::error::Error;
use crate::format::Format;
use crate::input::{Item, Malformed};
use crate::model::{Document, Draft, Origin};
use crate::{dot, penman, text};

/// What a user can choose about the meaning of a file.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// In PENMAN, the label of an edge on the first variable.
    pub top: Option<String>,
    /// In DOT, whether each top-level cluster is a graph.
    pub clusters: bool,
}

/// A graph that is malformed.
#[derive(Debug)]
pub struct Unreadable {
    /// Its name, if reading came so far.
    pub name: Option<String>,
    /// The line on which it begins.
    pub line: u64,
    /// What is wrong with it.
    pub error: Error,
}

/// The graphs of an item, of which there is at least one. Its text is freed before they are returned.
pub fn read_item(
    mut item: Item,
    file: &Arc<str>,
    format: Format,
    reading: &Reading,
) -> impl Iterator<Item = Result<Document, Unreadable>> + use<> {
    let drafts =
        drafts(&mut item, format, reading).unwrap_or_else(|fault| vec![Draft { offset: 0, ..Draft::failed(fault) }]);
    let origin = Arc::new(Origin { file: file.clone(), format, places: item.places() });
    drafts.into_iter().map(move |mut draft| {
        let too_many = draft.elements.nodes.len() + draft.elements.edges.len() > MAX_IDS;
        let limit = || Malformed::new(draft.offset, format!("the limit is {MAX_IDS} edges"));
        match draft.fault.take().or_else(|| too_many.then(limit)) {
            None => Ok(Document::new(draft, origin.clone())),
            Some(Malformed { offset, message }) => {
                let line = origin.places.of(draft.offset).line;
                Err(Unreadable { name: draft.name, line, error: origin.error(offset, message) })
            }
        }
    })
}

fn drafts(item: &mut Item, format: Format, reading: &Reading) -> Result<Vec<Draft>, Malformed> {
    let one = |read: &dyn Fn(&str, &mut Draft) -> Result<(), Malformed>| {
        item.text().map(|text| vec![Draft::read(|draft| read(text, draft))])
    };
    #[allow(unused_variables, reason = "with all features, none is lacking")]
    let lacking =
        |feature: &str| Malformed::new(0, format!("this format is read only with the feature `{feature}` of hrg"));
    match format {
        Format::Text => one(&text::read),
        Format::Penman => one(&|text, draft| penman::read(text, reading.top.as_deref(), draft)),
        Format::Dot => {
            item.declare_encoding(dot::charset);
            Ok(dot::read(item.text()?, reading.clusters))
        }
        #[cfg(feature = "bolinas")]
        Format::Bolinas => one(&crate::bolinas::read),
        #[cfg(not(feature = "bolinas"))]
        Format::Bolinas => Err(lacking("dynamic")),
        #[cfg(feature = "xml")]
        Format::Bpmn => Ok(crate::xml::read::<crate::xml::Bpmn>(&item.mended_text())),
        #[cfg(feature = "xml")]
        Format::GraphMl => Ok(crate::xml::read::<crate::xml::GraphMl>(&item.mended_text())),
        #[cfg(not(feature = "xml"))]
        Format::Bpmn | Format::GraphMl => Err(lacking("xml")),
        #[cfg(feature = "json")]
        Format::Json => one(&crate::json::read),
        #[cfg(not(feature = "json"))]
        Format::Json => Err(lacking("json")),
        #[cfg(feature = "csv")]
        Format::Csv => one(&crate::csv::read),
        #[cfg(not(feature = "csv"))]
        Format::Csv => Err(lacking("csv")),
    }
}
