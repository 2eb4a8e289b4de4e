//! Collecting and sorting, with an error in place of an abort if memory runs out.

use lccp_core::{Error, memory};

pub(crate) fn collect<T>(items: impl Iterator<Item = T> + Clone) -> Result<Vec<T>, Error> {
    let mut all = memory::with_capacity(items.clone().count())?;
    all.extend(items);
    Ok(all)
}

#[inline(always)]
pub(crate) fn push<T>(all: &mut Vec<T>, item: T) -> Result<(), Error> {
    memory::reserve(all, 1)?;
    all.push(item);
    Ok(())
}

pub(crate) fn append<T>(all: &mut Vec<T>, more: Vec<T>) -> Result<(), Error> {
    if all.is_empty() {
        *all = more;
        return Ok(());
    }
    memory::reserve(all, more.len()).map(|()| all.extend(more))
}

/// Sorts items of which long stretches are in order already. The stable sort makes use of that, but
/// it takes memory in proportion, and aborts if that is refused.
pub(crate) fn sort_mostly_sorted<T: Ord>(items: &mut [T]) {
    if items.len() <= 1 << 17 { items.sort() } else { items.sort_unstable() }
}
