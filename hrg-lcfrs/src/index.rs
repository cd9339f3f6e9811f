//! A type for each kind of thing that a parser makes while it runs. What the tables number stays `u32`, as the macro
//! writes it.

/// Declares the index of a `Vec` of the given element type.
macro_rules! index {
    ($(#[$doc:meta])* $visibility:vis $name:ident for $element:ty) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(pub u32);

        impl $name {
            /// No element. It is past the end of any list, so `get` ends a chain of links.
            pub const NONE: Self = Self(hrg_runtime::ids::NONE);

            /// The id that the next element of `list` will have.
            #[inline(always)]
            pub fn after(list: &[$element]) -> Self {
                Self(list.len() as u32)
            }

            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl core::ops::Index<$name> for alloc::vec::Vec<$element> {
            type Output = $element;

            #[inline(always)]
            fn index(&self, id: $name) -> &$element {
                &self[id.index()]
            }
        }

        impl core::ops::IndexMut<$name> for alloc::vec::Vec<$element> {
            #[inline(always)]
            fn index_mut(&mut self, id: $name) -> &mut $element {
                &mut self[id.index()]
            }
        }
    };
}

pub(super) use index;
