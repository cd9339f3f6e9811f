//! A type for each index space.

/// Declares the index of a `Vec` of the given element types.
macro_rules! index {
    ($(#[$doc:meta])* $name:ident for $($element:ty),*) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id at this position.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        $(
            impl std::ops::Index<$name> for Vec<$element> {
                type Output = $element;

                #[inline(always)]
                fn index(&self, id: $name) -> &$element {
                    &self.as_slice()[id.0 as usize]
                }
            }

            impl std::ops::IndexMut<$name> for Vec<$element> {
                #[inline(always)]
                fn index_mut(&mut self, id: $name) -> &mut $element {
                    &mut self.as_mut_slice()[id.0 as usize]
                }
            }
        )*
    };
}

pub(crate) use index;

/// Numbers values in order of first mention.
#[derive(Clone, Debug)]
pub struct Numbering<T> {
    numbers: hashbrown::HashMap<T, usize>,
    /// The values, each at its number.
    pub values: Vec<T>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { numbers: hashbrown::HashMap::new(), values: Vec::new() }
    }
}

impl<T: Clone + Eq + std::hash::Hash> Numbering<T> {
    /// The value's number, which is the next one if the value is new.
    pub fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }

    /// Forgets all values but the first so many.
    pub fn truncate(&mut self, count: usize) {
        self.values.drain(count..).for_each(|value| _ = self.numbers.remove(&value));
    }

    /// The value's number, if it has one.
    pub fn get(&self, value: &T) -> Option<usize> {
        self.numbers.get(value).copied()
    }
}

/// An element of a table that grows as needed.
pub fn slot<T: Clone + Default>(table: &mut Vec<T>, index: usize) -> &mut T {
    if table.len() <= index {
        table.resize(index + 1, T::default());
    }
    &mut table.as_mut_slice()[index]
}
