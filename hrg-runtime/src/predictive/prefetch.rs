//! Asks the processor for memory ahead of its use. A parser on a large shuffled graph otherwise waits for one edge after
//! another: without this, trees and folders of a million edges take 1.4 times as long in `benches/figures`.

/// Where the elements of an array are.
#[derive(Clone, Copy, Debug)]
pub(super) struct Addresses {
    first: *const u8,
    stride: usize,
    pub count: usize,
}

impl Addresses {
    /// There are `count` elements, and each is `width` of these items.
    #[inline(always)]
    pub fn of<T>(items: &[T], width: usize, count: usize) -> Self {
        Self { first: items.as_ptr().cast(), stride: width * size_of::<T>(), count }
    }

    /// Only a hint: the element need not exist.
    #[inline(always)]
    pub fn prefetch(self, element: u32) {
        // An address far outside the array would be slow, and so would a branch here.
        let address = self.first.wrapping_add((element as usize).min(self.count) * self.stride);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
        #[allow(unsafe_code)]
        // SAFETY: the target has this instruction, which reads nothing and cannot fault, whatever the address.
        unsafe {
            core::arch::x86_64::_mm_prefetch::<{ core::arch::x86_64::_MM_HINT_T0 }>(address.cast());
        }
        let _ = address;
    }
}
