//! JSON values with their offsets. Each is opened one level at a time, which also checks its text.

use std::borrow::Cow;

use json_event_parser::{JsonEvent, JsonSyntaxError, LowLevelJsonParser};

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
            [b'"', ..] if written.contains('\\') => {
                match LowLevelJsonParser::new().parse_next(written.as_bytes(), true).event {
                    Some(Ok(JsonEvent::String(text))) => Ok(text),
                    _ => Err(Malformed::expected(self.offset(), "a string", written)),
                }
            }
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
        self.parts()?.chunks_exact(2).map(|member| Ok((member[0].text()?, member[1]))).collect()
    }

    /// The items of a list. `what` says what it stands for.
    pub fn items(self, what: &str) -> Result<impl Iterator<Item = Value<'j>> + use<'j>, Malformed> {
        if !self.raw.starts_with('[') {
            return Err(Malformed::expected(self.offset(), what, self.raw));
        }
        Ok(self.parts()?.into_iter())
    }

    /// The items of a list, or the names and values of an object in turn.
    fn parts(self) -> Result<Vec<Value<'j>>, Malformed> {
        // Its stack takes a byte for each level, so depth needs no limit.
        let mut parser = LowLevelJsonParser::new().with_max_stack_size(usize::MAX);
        let mut parts = Vec::new();
        let mut depth = 0;
        let mut start = 0;
        let mut at = 0;
        loop {
            let result = parser.parse_next(&self.raw.as_bytes()[at..], true);
            let Some(event) = result.event else { return Ok(parts) };
            if depth == 1 {
                start = at;
            }
            at += result.consumed_bytes;
            match event.map_err(|error| self.malformed(&error))? {
                JsonEvent::StartArray | JsonEvent::StartObject => {
                    depth += 1;
                    continue;
                }
                JsonEvent::EndArray | JsonEvent::EndObject => depth -= 1,
                _ => {}
            }
            if depth == 1 {
                let raw = self.raw[start..at].trim_start_matches([' ', '\t', '\n', '\r', ',', ':']);
                parts.push(Value { json: self.json, raw });
            }
        }
    }

    fn malformed(self, error: &JsonSyntaxError) -> Malformed {
        let offset = self.offset() + self.raw.len().min(error.location().start.offset as usize);
        let mut cause = error.message().replace("of file", "of the graph");
        cause.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
        Malformed::new(offset, format!("this is not JSON: {cause}"))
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
