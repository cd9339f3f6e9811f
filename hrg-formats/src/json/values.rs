//! JSON values with their offsets. serde_json checks the text, and each value is then opened one level at a time.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::input::{Malformed, string_length};

/// What Python writes for floats that JSON lacks, each with a number of the same length.
const PYTHON_FLOATS: [(&str, &str); 2] = [("NaN", "0e0"), ("Infinity", "0e000000")];

/// The text of one graph.
pub struct Json<'t> {
    written: &'t str,
    /// The same with numbers for Python's floats, at the same offsets.
    strict: Cow<'t, str>,
}

/// A value in it.
#[derive(Clone, Copy)]
pub struct Value<'j> {
    json: &'j Json<'j>,
    /// A piece of the strict text.
    raw: &'j str,
}

impl<'t> Json<'t> {
    pub fn new(written: &'t str) -> Json<'t> {
        let mut strict = Cow::Borrowed(written);
        let mut at = 0;
        while let Some(length) = memchr::memchr3(b'"', b'N', b'I', &written.as_bytes()[at..]) {
            at += length;
            let rest = &written[at..];
            if let Some((word, number)) = PYTHON_FLOATS.iter().find(|(word, _)| rest.starts_with(word)) {
                strict.to_mut().replace_range(at..at + word.len(), number);
            }
            at += match rest.starts_with('"').then(|| string_length(rest.as_bytes(), true)) {
                Some(Some(Ok(length) | Err(length))) => length,
                _ => 1,
            };
        }
        Json { written, strict }
    }

    /// The whole text as a value. It is checked when it is opened.
    pub fn root(&self) -> Value<'_> {
        Value { json: self, raw: self.strict.trim_end() }
    }
}

impl<'j> Value<'j> {
    pub fn offset(self) -> usize {
        self.raw.as_ptr().addr() - self.json.strict.as_ptr().addr()
    }

    pub fn is_string(self) -> bool {
        self.raw.starts_with('"')
    }

    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    pub fn is_null(self) -> bool {
        self.raw == "null"
    }

    /// The content of a string, and any other value as it is written, without the blanks between its parts.
    pub fn text(self) -> Result<Cow<'j, str>, Malformed> {
        let written = &self.json.written[self.offset()..][..self.raw.len()];
        match written.as_bytes() {
            [b'"', ..] if written.contains('\\') => self.parse::<String>().map(Cow::Owned),
            [b'"', ..] => Ok(written[1..written.len() - 1].into()),
            [b'[' | b'{', ..] => Ok(without_blanks(written).into()),
            _ => Ok(written.into()),
        }
    }

    /// The members of an object, in written order. `what` says what it stands for.
    pub fn members(self, what: &str) -> Result<Vec<(Cow<'j, str>, Value<'j>)>, Malformed> {
        if !self.is_object() {
            return Err(Malformed::expected(self.offset(), what, self.raw));
        }
        let members = self.parse::<Members<'j>>()?.0.into_iter();
        members.map(|(name, value)| Ok((self.part(name).text()?, self.part(value)))).collect()
    }

    /// The items of a list. `what` says what it stands for.
    pub fn items(self, what: &str) -> Result<impl Iterator<Item = Value<'j>> + use<'j>, Malformed> {
        if !self.raw.starts_with('[') {
            return Err(Malformed::expected(self.offset(), what, self.raw));
        }
        Ok(self.parse::<Vec<&RawValue>>()?.into_iter().map(move |item| self.part(item)))
    }

    fn part(self, raw: &'j RawValue) -> Value<'j> {
        Value { json: self.json, raw: raw.get() }
    }

    fn parse<T: Deserialize<'j>>(self) -> Result<T, Malformed> {
        serde_json::from_str(self.raw).map_err(|error| {
            let lines_before = self.raw.split_inclusive('\n').take(error.line().saturating_sub(1));
            let at = lines_before.map(str::len).sum::<usize>() + error.column();
            let offset = self.offset() + if error.is_eof() { at } else { at.saturating_sub(1) }.min(self.raw.len());
            let message = error.to_string();
            let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
            Malformed::new(offset, format!("this is not JSON: {}", cause.replace("EOF while parsing", "it ends in")))
        })
    }
}

fn without_blanks(text: &str) -> String {
    let mut in_string = false;
    let mut escaped = false;
    let is_kept = |&c: &char| {
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        in_string || !c.is_ascii_whitespace()
    };
    text.chars().filter(is_kept).collect()
}

/// The names and values of an object.
struct Members<'j>(Vec<(&'j RawValue, &'j RawValue)>);

impl<'j> Deserialize<'j> for Members<'j> {
    fn deserialize<D: Deserializer<'j>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'j> Visitor<'j> for Members<'j> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'j>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
