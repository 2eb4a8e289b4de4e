//! Collecting, with an error in place of an abort if memory runs out.

use lccp_core::{Error, memory};

pub(crate) fn collect<T>(items: impl Iterator<Item = T> + Clone) -> Result<Vec<T>, Error> {
    let mut all = memory::with_capacity(items.clone().count())?;
    all.extend(items);
    Ok(all)
}
