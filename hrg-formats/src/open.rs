//! From a path or a reader to the graphs in it, one after another.

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use encoding_rs::Encoding;

use crate::error::Error;
use crate::format::Format;
use crate::input::{Source, encoding_named};
use crate::model::Document;
use crate::read::{Reading, read_item};
use crate::stream::Stream;

/// Opens a file in any format and encoding that its content tells.
///
/// # Errors
///
/// Says why the file cannot be opened.
pub fn open(path: impl AsRef<Path>) -> Result<Documents, Error> {
    Options::new().open(path)
}

/// How to read a file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    format: Option<Format>,
    encoding: Option<String>,
    reading: Reading,
}

impl Options {
    /// Leaves everything to the file's content.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the format.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
        Self { format: Some(format), ..self }
    }

    /// Names the encoding of a file without a byte-order mark as browsers do, such as `windows-1252`.
    #[must_use]
    pub fn encoding(self, name: &str) -> Self {
        Self { encoding: Some(name.to_owned()), ..self }
    }

    /// In DOT, makes each top-level cluster a graph.
    #[must_use]
    pub fn clusters(mut self, clusters: bool) -> Self {
        self.reading.clusters = clusters;
        self
    }

    /// In PENMAN, gives the first variable an edge with this label.
    #[must_use]
    pub fn top(mut self, label: &str) -> Self {
        self.reading.top = Some(label.to_owned());
        self
    }

    /// Opens a file.
    ///
    /// # Errors
    ///
    /// Says why it cannot be opened.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Documents, Error> {
        let path = path.as_ref();
        self.start(&path.display().to_string(), |encoding| Source::open(path, encoding))
    }

    /// Reads any bytes, such as standard input or a [`Cursor`](io::Cursor). Errors call them `name`.
    ///
    /// # Errors
    ///
    /// Says why their beginning cannot be read.
    pub fn read(&self, name: &str, bytes: impl io::Read + Send + 'static) -> Result<Documents, Error> {
        self.start(name, |encoding| Source::new(bytes, encoding))
    }

    fn start(
        &self,
        name: &str,
        source: impl FnOnce(Option<&'static Encoding>) -> io::Result<Source>,
    ) -> Result<Documents, Error> {
        let file = Arc::from(name);
        let encoding = self.encoding.as_deref().map(encoding_named).transpose().map_err(io::Error::other);
        let stream = encoding.and_then(source).and_then(|source| Stream::graphs(source, self.format, Format::Text));
        let stream = stream.map_err(|error| unreadable(&file, &error))?;
        Ok(Documents { file, stream: Some(stream), reading: self.reading.clone(), ready: Vec::new().into_iter() })
    }
}

/// The graphs of a file. There is at least one item, and after a malformed graph come the others.
pub struct Documents {
    file: Arc<str>,
    /// `None` once it has failed.
    stream: Option<Stream>,
    reading: Reading,
    /// The graphs of the latest item that have not been given yet.
    ready: std::vec::IntoIter<Result<Document, Error>>,
}

impl Iterator for Documents {
    type Item = Result<Document, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ready.len() == 0 {
            let stream = self.stream.as_mut()?;
            let item = match stream.next(&mut || ()) {
                Ok(item) => item?,
                Err(error) => {
                    self.stream = None;
                    return Some(Err(unreadable(&self.file, &error)));
                }
            };
            let graphs = read_item(item, &self.file, stream.format()?, &self.reading);
            self.ready = graphs.map(|graph| graph.map_err(|graph| graph.error)).collect::<Vec<_>>().into_iter();
        }
        self.ready.next()
    }
}

impl fmt::Debug for Documents {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Documents").field("file", &self.file).finish_non_exhaustive()
    }
}

fn unreadable(file: &Arc<str>, error: &io::Error) -> Error {
    Error { file: file.clone(), place: None, message: error.to_string() }
}
