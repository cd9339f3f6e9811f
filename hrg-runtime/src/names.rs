//! Tables of names, stored in one string.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
use core::hash::BuildHasher;
use hashbrown::{DefaultHashBuilder, HashTable, hash_table::Entry};

/// In the end of an entry: it has no name.
const HOLE: usize = 1 << (usize::BITS - 1);

/// A list of names, which may have holes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    /// More underscores than any name of the form `__12` starts with.
    underscores: usize,
}

impl Names {
    /// No names.
    pub const fn new() -> Self {
        Self { text: String::new(), ends: Vec::new(), underscores: 0 }
    }

    /// How many names there are.
    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// Appends a name.
    pub fn push(&mut self, name: &str) {
        let digits = name.trim_start_matches('_');
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            self.underscores = self.underscores.max(name.len() - digits.len() + 1);
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The name at an index.
    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index).filter(|&end| end & HOLE == 0)?;
        Some(&self.text[index.checked_sub(1).map_or(0, |before| self.ends[before] & !HOLE)..end])
    }

    /// The name at an index, or else the index, spelled so that it differs from every name.
    pub fn get_or_number(&self, index: usize) -> Cow<'_, str> {
        self.get(index).map_or_else(|| format!("{}{index}", "_".repeat(self.underscores)).into(), Cow::Borrowed)
    }
}

/// Numbers names in order of first mention. Its hash function is seeded at random, so that no set of names
/// prepared beforehand makes it slow.
#[derive(Clone, Debug, Default)]
pub struct Interner {
    names: Names,
    table: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    /// The number of a name, which is the next one if the name is new.
    pub fn intern(&mut self, name: &str) -> u32 {
        let Self { names, table, hasher } = self;
        let same = |&index: &u32| names.get(index as usize) == Some(name);
        let rehash = |&index: &u32| hasher.hash_one(names.get(index as usize).unwrap_or_default());
        match table.entry(hasher.hash_one(name), same, rehash) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let index = names.count() as u32;
                entry.insert(index);
                names.push(name);
                index
            }
        }
    }

    /// Leaves the numbers below this one that have no name without one.
    pub fn skip_to(&mut self, number: usize) {
        self.names.ends.resize(number.max(self.names.count()), self.names.text.len() | HOLE);
    }

    /// The number of a name that was interned.
    pub fn find(&self, name: &str) -> Option<u32> {
        self.table.find(self.hasher.hash_one(name), |&index| self.names.get(index as usize) == Some(name)).copied()
    }

    /// The names so far.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The names, without the means to look them up.
    pub fn into_names(self) -> Names {
        self.names
    }
}
