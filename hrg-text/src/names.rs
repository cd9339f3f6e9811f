//! Tables of names, stored in one string.

use alloc::{borrow::Cow, format, string::String, vec::Vec};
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
    #[inline]
    pub fn push(&mut self, name: &str) {
        let underscores = name.bytes().take_while(|&byte| byte == b'_').count();
        let rest = &name.as_bytes()[underscores..];
        if underscores >= self.underscores && !rest.is_empty() && rest.iter().all(u8::is_ascii_digit) {
            self.underscores = underscores + 1;
        }
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// Leaves the indices below this one that have no name without one.
    pub fn skip_to(&mut self, index: usize) {
        self.ends.resize(index.max(self.count()), self.text.len() | HOLE);
    }

    /// Whether this is the name at an index, which is below the count.
    #[inline(always)]
    pub fn has_at(&self, index: usize, name: &str) -> bool {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before] & !HOLE);
        // The end of a hole lies beyond any text.
        self.text.as_bytes().get(start..self.ends[index]).is_some_and(|stored| is_same(stored, name.as_bytes()))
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

/// Most names are so short that calling `memcmp` would cost more than comparing them. Two words that may overlap cover
/// them whole.
#[inline(always)]
fn is_same(one: &[u8], other: &[u8]) -> bool {
    fn by_words<const N: usize>(one: &[u8], other: &[u8]) -> bool {
        one.first_chunk::<N>() == other.first_chunk() && one.last_chunk::<N>() == other.last_chunk()
    }
    match one.len() {
        length if length != other.len() => false,
        0..=1 => one.first() == other.first(),
        2..=3 => by_words::<2>(one, other),
        4..=7 => by_words::<4>(one, other),
        8..=16 => by_words::<8>(one, other),
        _ => one == other,
    }
}

/// Up to this many names are searched one by one.
const FEW: usize = 8;

/// The least number of slots in a table.
const MIN_SLOTS: usize = 64;

/// A table with fewer slots stays in the processor's cache.
const CACHED_SLOTS: usize = 1 << 15;

/// How many names are best looked up at a time.
pub const BATCH: usize = 128;

/// A name's hash in the upper half, and one more than its number in the lower. A free slot is 0.
type Slot = u64;

/// Numbers names in order of first mention. Its hash function is seeded at random, so that no set of names
/// prepared beforehand makes it slow.
///
/// The table has linear probing, and is our own for the sake of large graphs, whose time goes into waiting for
/// memory. It grows without reading a name, and can fetch for many lookups at once.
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
        let count = self.names.count();
        if count > FEW && count >= self.capacity() {
            self.grow();
        }
        if !self.slots.is_empty() {
            return self.enter(self.hash(name), name);
        }
        self.find(name).unwrap_or_else(|| {
            self.names.push(name);
            count as u32
        })
    }

    /// Gives the number of each name, as [`intern`](Self::intern) would, but waits for memory only once for many.
    #[inline]
    pub fn intern_all(&mut self, names: &[Cow<'_, str>], mut each: impl FnMut(u32)) {
        for batch in names.chunks(BATCH) {
            if self.slots.len() < CACHED_SLOTS || self.names.count() + batch.len() >= self.capacity() {
                batch.iter().for_each(|name| each(self.intern(name)));
                continue;
            }
            let fetched = self.fetch(batch.iter().map(|name| &**name));
            for (name, slot) in batch.iter().zip(fetched) {
                each(match number(slot) {
                    Some(number) if self.names.has_at(number as usize, name) => number,
                    _ => self.enter(hash_of(slot), name),
                });
            }
        }
    }

    /// How many names the table takes before it grows.
    #[inline]
    fn capacity(&self) -> usize {
        self.slots.len() / 4 * 3
    }

    /// The number of a name with this hash. The table must have room for it.
    #[inline(always)]
    fn enter(&mut self, hash: Slot, name: &str) -> u32 {
        self.probe(hash, name).unwrap_or_else(|free| {
            self.names.push(name);
            self.slots[free] = hash | self.names.count() as Slot;
            self.names.count() as u32 - 1
        })
    }

    /// The number of a name that was interned.
    #[inline]
    pub fn find(&self, name: &str) -> Option<u32> {
        if self.slots.is_empty() {
            return (0..self.names.count()).find(|&index| self.names.has_at(index, name)).map(|index| index as u32);
        }
        self.probe(self.hash(name), name).ok()
    }

    /// Brings into the cache what looking up the first [`BATCH`] of these names will read.
    pub fn warm<'n>(&self, names: impl Iterator<Item = &'n str>) {
        if self.slots.len() >= CACHED_SLOTS {
            self.fetch(names);
        }
    }

    /// For each name, the first slot that has its hash, or else the hash alone. Within each loop no load depends on
    /// another, so the processor waits for them all at once.
    #[inline]
    fn fetch<'n>(&self, names: impl Iterator<Item = &'n str>) -> [Slot; BATCH] {
        let mut all = [0; BATCH];
        let count = all.iter_mut().zip(names).map(|(slot, name)| *slot = self.hash(name)).count();
        let slots = &mut all[..count];
        black_box(slots.iter().fold(0, |sum, &hash| sum ^ self.slots[self.home(hash)]));
        let mut ends = [0; BATCH];
        let mut found = 0;
        for hash in slots {
            let mut taken = self.slots[self.home(*hash)..].iter().take_while(|&&slot| slot != 0);
            if let Some(&slot) = taken.find(|&&slot| hash_of(slot) == *hash) {
                *hash = slot;
                ends[found] = slot as u32 as usize - 1;
                found += 1;
            }
        }
        ends[..found].iter_mut().for_each(|number| *number = self.names.ends[*number]);
        let text = self.names.text.as_bytes();
        black_box(ends[..found].iter().fold(0, |sum, end| sum ^ text.get(end.wrapping_sub(1)).unwrap_or(&0)));
        all
    }

    /// A slot without a number.
    #[inline]
    fn hash(&self, name: &str) -> Slot {
        /// An odd number near 2⁶⁴ over the golden ratio, which carries all bits of a hash into its upper half.
        const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;
        let mut hasher = self.hasher.build_hasher();
        hasher.write(name.as_bytes());
        hash_of(hasher.finish().wrapping_mul(SPREAD))
    }

    /// Where the search begins. This rises with the hash, so growing moves the names in order.
    #[inline]
    fn home(&self, slot: Slot) -> usize {
        (((slot >> u32::BITS) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    /// The name's number, or else the free slot where it belongs.
    #[inline(always)]
    fn probe(&self, hash: Slot, name: &str) -> Result<u32, usize> {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            let Some(number) = number(slot) else { return Err(at) };
            if hash_of(slot) == hash && self.names.has_at(number as usize, name) {
                return Ok(number);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Grows in place, since memory that is touched for the first time costs more than all the moving.
    #[cold]
    fn grow(&mut self) {
        let old_length = self.slots.len();
        let mut waiting = Vec::new();
        if old_length == 0 {
            let slot = |index| Some(self.hash(self.names.get(index)?) | (index as Slot + 1));
            waiting.extend((0..self.names.count()).filter_map(slot));
        }
        self.slots.resize((self.names.count() * 2).next_power_of_two().max(MIN_SLOTS), 0);
        // All slots above `from` are final. A name that cannot go among them waits, lest its search pass one that is not.
        for from in (0..old_length).rev() {
            let slot = core::mem::take(&mut self.slots[from]);
            if slot != 0 && !(self.home(slot) >= from && self.place(slot, self.home(slot))) {
                waiting.push(slot);
            }
        }
        for slot in waiting {
            _ = self.place(slot, self.home(slot)) || self.place(slot, 0);
        }
    }

    /// Fills the first free slot from `start` to the end of the table, and says whether there was one.
    #[inline]
    fn place(&mut self, slot: Slot, start: usize) -> bool {
        self.slots[start..].iter_mut().find(|other| **other == 0).map(|free| *free = slot).is_some()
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
fn hash_of(slot: Slot) -> Slot {
    slot >> u32::BITS << u32::BITS
}

#[inline]
fn number(slot: Slot) -> Option<u32> {
    (slot as u32).checked_sub(1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{collections::BTreeMap, vec};

    #[test]
    fn batches_number_names_as_a_map_does() {
        // Many names come twice, and the table outgrows the cache.
        let name = |n: usize| format!("{}{}{}", "_".repeat(n % 9), n * n % 40_009, "x".repeat(n % 7));
        let names: Vec<Cow<'_, str>> = (0..60_000).map(|n| name(if n % 3 == 0 { n / 2 } else { n }).into()).collect();
        let mut map = BTreeMap::new();
        let mut expected = Vec::new();
        for name in &names {
            let next = map.len() as u32;
            expected.push(*map.entry(name).or_insert(next));
        }
        let mut interner = Interner::default();
        let mut numbers = Vec::new();
        interner.intern_all(&names, |number| numbers.push(number));
        assert!(interner.slots.len() > CACHED_SLOTS && numbers == expected);
    }

    #[test]
    fn no_name_is_lost_when_the_table_grows() {
        // In so many small tables, searches wrap round the end and crowd the beginning.
        for table in 0..500 {
            let names: Vec<_> = (0..200).map(|n| format!("{table} {n}")).collect();
            let mut interner = Interner::default();
            names.iter().for_each(|name| _ = interner.intern(name));
            assert!(names.iter().map(|name| interner.find(name)).eq((0..200).map(Some)));
        }
    }

    #[test]
    fn names_differ_in_any_byte() {
        for length in 0..20 {
            let name = vec![b'a'; length];
            assert!(is_same(&name, &name) && !is_same(&name, &[b'a'; 20]));
            for at in 0..length {
                let mut other = name.clone();
                other[at] = b'b';
                assert!(!is_same(&name, &other), "{length} {at}");
            }
        }
    }
}
