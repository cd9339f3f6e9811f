//! The three forms of a macro's input: a grammar, `"path"`, and `grammar name = "path";`.

use crate::source::Source;
use hrg_analysis::syntax::{self, Cursor, Header, Method, Parsed, TokenKind};

/// Reads the header, and gives it with a cursor at the rules. For `"path"` both come from that file. For
/// `grammar name = "path";` the rules come from the file, and whatever the tokens leave unsaid in the header.
pub fn open<'a>(source: &'a mut Source, methods: &[Method]) -> Parsed<(Header, Cursor<'a>)> {
    let mut cursor = cursor_at(source, 0)?;
    let mut outer = None;
    let file = if cursor.kind() == Some(TokenKind::String) {
        Some(cursor.string("a path")?)
    } else {
        let header = syntax::header(&mut cursor, methods)?;
        let file = header.file.clone();
        outer = file.is_some().then_some(header);
        file
    };
    let offset = match file {
        Some(_) if !cursor.at_end() => return Err(cursor.expected("nothing after the grammar file")),
        Some(name) => source.include(name)?,
        None => 0,
    };
    let mut cursor = cursor_at(source, offset)?;
    let inner = syntax::header(&mut cursor, methods)?;
    let header = match outer {
        Some(outer) => overlay(outer, inner),
        None => inner,
    };
    Ok((header, cursor))
}

fn cursor_at(source: &Source, offset: usize) -> Parsed<Cursor<'_>> {
    Ok(Cursor::new(&source.text, offset)?.with_rust(source))
}

/// The macro's header over that of its file.
fn overlay(outer: Header, inner: Header) -> Header {
    fn stated<T>(outer: Vec<T>, inner: Vec<T>) -> Vec<T> {
        if outer.is_empty() { inner } else { outer }
    }
    // The file's predicates speak of the file's parameters, and go where those go.
    let inherited = if outer.parameters.is_empty() { inner.predicates } else { Vec::new() };
    Header {
        docs: stated(outer.docs, inner.docs),
        attributes: [outer.attributes, inner.attributes].concat(),
        method: outer.method.or(inner.method),
        as_written: outer.as_written || inner.as_written,
        parameters: stated(outer.parameters, inner.parameters),
        predicates: [outer.predicates, inherited].concat(),
        imports: [outer.imports, inner.imports].concat(),
        graph: outer.graph.or(inner.graph),
        arguments: stated(outer.arguments, inner.arguments),
        file: inner.file,
        ..outer
    }
}
