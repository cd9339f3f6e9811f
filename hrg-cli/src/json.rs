//! Writes JSON straight into a buffer, so that a derivation of millions of steps needs no tree of values.

use serde::Serialize;

/// An object that is being written. Dropping it closes it.
pub struct Object<'b> {
    out: &'b mut Vec<u8>,
    empty: bool,
}

impl<'b> Object<'b> {
    pub fn new(out: &'b mut Vec<u8>) -> Object<'b> {
        out.push(b'{');
        Object { out, empty: true }
    }

    /// Writes a field's name, which needs no escape, and returns where its value goes.
    pub fn key(&mut self, name: &'static str) -> &mut Vec<u8> {
        if !std::mem::take(&mut self.empty) {
            self.out.push(b',');
        }
        self.out.push(b'"');
        self.out.extend_from_slice(name.as_bytes());
        self.out.extend_from_slice(b"\":");
        self.out
    }

    pub fn field(&mut self, name: &'static str, content: impl Serialize) -> &mut Self {
        value(self.key(name), content);
        self
    }

    /// A field that lists plain values.
    pub fn list(&mut self, name: &'static str, items: impl IntoIterator<Item = impl Serialize>) -> &mut Self {
        array(self.key(name), items, value);
        self
    }

    /// A field that lists objects.
    pub fn objects<T>(
        &mut self,
        name: &'static str,
        items: impl IntoIterator<Item = T>,
        mut fill: impl FnMut(&mut Object<'_>, T),
    ) -> &mut Self {
        array(self.key(name), items, |out, item| fill(&mut Object::new(out), item));
        self
    }
}

impl Drop for Object<'_> {
    fn drop(&mut self) {
        self.out.push(b'}');
    }
}

/// Appends an object and a line end.
pub fn line(out: &mut Vec<u8>, fill: impl FnOnce(&mut Object<'_>)) {
    fill(&mut Object::new(out));
    out.push(b'\n');
}

pub fn array<T>(out: &mut Vec<u8>, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Vec<u8>, T)) {
    out.push(b'[');
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.push(b',');
        }
        write(out, item);
    }
    out.push(b']');
}

fn value(out: &mut Vec<u8>, content: impl Serialize) {
    serde_json::to_writer(out, &content).expect("strings and numbers can always be written to memory");
}
