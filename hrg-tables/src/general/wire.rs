//! Plans as bytes. The macro plans a grammar while the program is compiled, and leaves the plan in it as one literal.
//!
//! Every value is a sequence of numbers, each written seven bits to a byte. The bytes come from the very same version of
//! this crate, so reading does not expect faults.

use alloc::{string::String, sync::Arc, vec::Vec};
use hrg_runtime::Label;

const PAYLOAD_BITS: u32 = 7;
/// Set in each byte of a number but the last.
const MORE: u8 = 1 << PAYLOAD_BITS;

pub(crate) trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);
    fn read(bytes: &mut &[u8]) -> Self;
}

impl Wire for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= u64::from(MORE) {
            out.push(rest as u8 | MORE);
            rest >>= PAYLOAD_BITS;
        }
        out.push(rest as u8);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = bytes[0];
            *bytes = &bytes[1..];
            number |= u64::from(byte & !MORE) << shift;
            if byte & MORE == 0 {
                return number;
            }
            shift += PAYLOAD_BITS;
        }
    }
}

/// Writes types as the numbers that they convert to and from.
macro_rules! numbers {
    ($($type:ty: $to:expr, $from:expr;)*) => {$(
        impl Wire for $type {
            fn write(&self, out: &mut Vec<u8>) {
                let to: fn(Self) -> u64 = $to;
                to(*self).write(out);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                let from: fn(u64) -> Self = $from;
                from(u64::read(bytes))
            }
        }
    )*};
}

numbers! {
    bool: u64::from, |number| number != 0;
    u8: u64::from, |number| number as u8;
    u32: u64::from, |number| number as u32;
    usize: |size| size as u64, |number| number as usize;
    f64: f64::to_bits, f64::from_bits;
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        for item in self {
            item.write(out);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let length = usize::read(bytes);
        let mut items = Self::with_capacity(length);
        while items.len() < length {
            items.push(T::read(bytes));
        }
        items
    }
}

impl<T: Wire> Wire for [T; 2] {
    fn write(&self, out: &mut Vec<u8>) {
        self[0].write(out);
        self[1].write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        [T::read(bytes), T::read(bytes)]
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        if let Some(value) = self {
            value.write(out);
        }
    }

    fn read(bytes: &mut &[u8]) -> Self {
        if bool::read(bytes) { Some(T::read(bytes)) } else { None }
    }
}

impl<T: Wire> Wire for Arc<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        Self::new(T::read(bytes))
    }
}

impl Wire for Label {
    fn write(&self, out: &mut Vec<u8>) {
        self.text.as_bytes().to_vec().write(out);
        self.arity.write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let text = String::from_utf8(Vec::read(bytes)).expect("a label was written as text");
        Self { text: text.into(), arity: usize::read(bytes) }
    }
}

/// Writes the types that [`ids!`](crate::ids) declares as their indices.
macro_rules! wired_ids {
    ($($name:ident),*) => {$(
        impl $crate::general::wire::Wire for $name {
            fn write(&self, out: &mut alloc::vec::Vec<u8>) {
                $crate::general::wire::Wire::write(&self.0, out);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self($crate::general::wire::Wire::read(bytes))
            }
        }
    )*};
}
pub(crate) use wired_ids;

/// Declares structs that are written field by field, and enums whose variants have at most one field.
macro_rules! wired {
    () => {};
    (
        $(#[$meta:meta])* pub struct $name:ident { $($(#[$doc:meta])* pub $field:ident: $type:ty,)* }
        $($rest:tt)*
    ) => {
        $(#[$meta])*
        pub struct $name { $($(#[$doc])* pub $field: $type,)* }

        impl $crate::general::wire::Wire for $name {
            fn write(&self, out: &mut alloc::vec::Vec<u8>) {
                $($crate::general::wire::Wire::write(&self.$field, out);)*
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self { $($field: $crate::general::wire::Wire::read(bytes),)* }
            }
        }

        wired!($($rest)*);
    };
    (
        $(#[$meta:meta])* pub enum $name:ident {
            $($(#[$doc:meta])* $variant:ident $(($field:ident: $type:ty))? = $tag:literal,)*
        }
        $($rest:tt)*
    ) => {
        $(#[$meta])*
        #[repr(u8)] // A plain tag is quicker to dispatch on than a niche.
        pub enum $name { $($(#[$doc])* $variant $(($type))? = $tag,)* }

        impl $crate::general::wire::Wire for $name {
            fn write(&self, out: &mut alloc::vec::Vec<u8>) {
                match self {$(
                    Self::$variant $(($field))? => {
                        out.push($tag);
                        $($crate::general::wire::Wire::write($field, out);)?
                    }
                )*}
            }

            fn read(bytes: &mut &[u8]) -> Self {
                match <u8 as $crate::general::wire::Wire>::read(bytes) {
                    $($tag => Self::$variant $((<$type as $crate::general::wire::Wire>::read(bytes)))?,)*
                    _ => unreachable!("only these tags are written"),
                }
            }
        }

        wired!($($rest)*);
    };
}
pub(crate) use wired;
