//! Tables of names, stored in one string.

use alloc::{borrow::Cow, format, string::String, vec, vec::Vec};
use core::hash::{BuildHasher, Hasher};
use core::hint::black_box;
use hashbrown::DefaultHashBuilder;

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

    /// Leaves the indices below this one that have no name without one.
    pub fn skip_to(&mut self, index: usize) {
        self.ends.resize(index.max(self.count()), self.text.len() | HOLE);
    }

    /// Whether this is the name at an index, which is below the count.
    #[inline]
    fn has_at(&self, index: usize, name: &str) -> bool {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before] & !HOLE);
        // The end of a hole lies beyond any text.
        self.text.as_bytes().get(start..self.ends[index]) == Some(name.as_bytes())
    }

    /// The name at an index.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&str> {
        let end = *self.ends.get(index).filter(|&end| end & HOLE == 0)?;
        Some(&self.text[index.checked_sub(1).map_or(0, |before| self.ends[before] & !HOLE)..end])
    }

    /// The name at an index, or else the index, spelled so that it differs from every name.
    pub fn get_or_number(&self, index: usize) -> Cow<'_, str> {
        self.get(index).map_or_else(|| format!("{}{index}", "_".repeat(self.underscores)).into(), Cow::Borrowed)
    }
}

/// Up to this many names are searched one by one.
const FEW: usize = 8;

/// The least number of slots in a table.
const MIN_SLOTS: usize = 64;

/// A table with fewer slots stays in the processor's cache.
const CACHED_SLOTS: usize = 1 << 15;

/// How many names are best handed to [`Interner::warm`] at a time.
pub const BATCH: usize = 128;

/// A name's hash in the upper half, and one more than its number in the lower. A free slot is 0.
type Slot = u64;

/// Numbers names in order of first mention. Its hash function is seeded at random, so that no set of names
/// prepared beforehand makes it slow.
///
/// The table has linear probing, and is our own for the sake of large graphs, whose time goes into waiting for
/// memory. It grows without reading a name, and [`warm`](Self::warm) can fetch for many lookups at once.
#[derive(Clone, Debug, Default)]
pub struct Interner {
    names: Names,
    /// Either empty, and then names are searched one by one, or it holds every name and has a free slot.
    slots: Vec<Slot>,
    hasher: DefaultHashBuilder,
}

/// The names must all differ. They are hashed only if another is added.
impl From<Names> for Interner {
    fn from(names: Names) -> Self {
        Self { names, ..Self::default() }
    }
}

impl Interner {
    /// The number of a name, which is the next one if the name is new.
    #[inline]
    pub fn intern(&mut self, name: &str) -> u32 {
        let next = self.names.count();
        if next > FEW && next >= self.slots.len() / 4 * 3 {
            self.grow();
        }
        if self.slots.is_empty() {
            if let Some(number) = self.find(name) {
                return number;
            }
        } else {
            let hash = self.hash(name);
            match self.probe(hash, name) {
                Ok(number) => return number,
                Err(free) => self.slots[free] = hash | (next as Slot + 1),
            }
        }
        self.names.push(name);
        next as u32
    }

    /// The number of a name that was interned.
    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        if self.slots.is_empty() {
            return (0..self.names.count()).find(|&index| self.names.has_at(index, name)).map(|index| index as u32);
        }
        self.probe(self.hash(name), name).ok()
    }

    /// Brings into the cache what looking up the first [`BATCH`] of these names will read. Within each loop no load
    /// depends on another, so the processor waits for them all at once.
    pub fn warm<'n>(&self, names: impl Iterator<Item = &'n str>) {
        if self.slots.len() < CACHED_SLOTS {
            return;
        }
        let mut hashes = [0; BATCH];
        let count = hashes.iter_mut().zip(names).map(|(hash, name)| *hash = self.hash(name)).count();
        black_box(hashes[..count].iter().fold(0, |all, &hash| all ^ self.slots[self.home(hash)]));
        let mut numbers = [0; BATCH];
        for (number, &hash) in numbers.iter_mut().zip(&hashes[..count]) {
            let mut taken = self.slots[self.home(hash)..].iter().take_while(|&&slot| slot != 0);
            *number = taken.find(|&&slot| same_hash(slot, hash)).map_or(0, |&slot| slot as u32 as usize - 1);
        }
        numbers[..count].iter_mut().for_each(|number| *number = self.names.ends[*number]);
        let text = self.names.text.as_bytes();
        black_box(numbers[..count].iter().fold(0, |all, end| all ^ text.get(end.wrapping_sub(1)).unwrap_or(&0)));
    }

    /// A slot without a number.
    #[inline]
    fn hash(&self, name: &str) -> Slot {
        /// An odd number near 2⁶⁴ over the golden ratio, which carries all bits of a hash into its upper half.
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name.as_bytes());
        hasher.finish().wrapping_mul(SPREAD) >> u32::BITS << u32::BITS
    }

    /// Where the search begins. This rises with the hash, so growing walks through both tables in order.
    #[inline]
    fn home(&self, slot: Slot) -> usize {
        (((slot >> u32::BITS) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    /// The name's number, or else the free slot where it belongs.
    #[inline]
    fn probe(&self, hash: Slot, name: &str) -> Result<u32, usize> {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            let Some(number) = (slot as u32).checked_sub(1) else { return Err(at) };
            if same_hash(slot, hash) && self.names.has_at(number as usize, name) {
                return Ok(number);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    #[cold]
    fn grow(&mut self) {
        let length = (self.names.count() * 2).next_power_of_two().max(MIN_SLOTS);
        let mut old = core::mem::replace(&mut self.slots, vec![0; length]);
        if old.is_empty() {
            let slot = |index| Some(self.hash(self.names.get(index)?) | (index as Slot + 1));
            old = (0..self.names.count()).filter_map(slot).collect();
        }
        for slot in old.into_iter().filter(|&slot| slot != 0) {
            let mut at = self.home(slot);
            while self.slots[at] != 0 {
                at = (at + 1) & (length - 1);
            }
            self.slots[at] = slot;
        }
    }

    /// Leaves the numbers below this one that have no name without one.
    pub fn skip_to(&mut self, number: usize) {
        self.names.skip_to(number);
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

#[inline]
fn same_hash(slot: Slot, hash: Slot) -> bool {
    (slot ^ hash) >> u32::BITS == 0
}
