//! A word as a set of small numbers.

/// The members, least first.
#[inline(always)]
pub(super) fn members(mut word: u32) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        let least = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(least)
    })
}

/// The member, if there is exactly one.
#[inline(always)]
pub(super) fn only(word: u32) -> Option<u32> {
    (word != 0 && word & (word - 1) == 0).then(|| word.trailing_zeros())
}
