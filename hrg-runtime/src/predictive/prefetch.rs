//! Asks the processor for memory ahead of its use. A parser on a large shuffled graph otherwise spends most of its time
//! waiting for one edge after another.

/// Where the elements of an array are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Addresses {
    first: *const u8,
    stride: usize,
}

impl Addresses {
    /// An element is `width` of these items.
    #[inline(always)]
    pub fn of<T>(items: &[T], width: usize) -> Self {
        Self { first: items.as_ptr().cast(), stride: width * size_of::<T>() }
    }

    /// Only a hint: the element need not exist.
    #[inline(always)]
    pub fn prefetch(self, element: usize) {
        let address = self.first.wrapping_add(element.wrapping_mul(self.stride));
        #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
        #[allow(unsafe_code)]
        // SAFETY: the target has this instruction, which reads nothing and cannot fault, whatever the address.
        unsafe {
            core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
        }
        let _ = address;
    }
}
