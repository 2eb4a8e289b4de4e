//! Arrays that are owned or lie in a mapped file, behind one type.

use std::{
    fmt,
    ops::{Deref, Range},
    panic::RefUnwindSafe,
    sync::Arc,
};

use bytemuck::Pod;
use yoke::Yoke;

/// What keeps some bytes in memory.
pub(crate) trait Owner: AsRef<[u8]> + Send + Sync + RefUnwindSafe {}
impl<T: AsRef<[u8]> + Send + Sync + RefUnwindSafe> Owner for T {}

/// A slice with its owner. Reading it takes no branch on what that is.
#[derive(Clone)]
pub struct Array<T: 'static>(Yoke<&'static [T], Arc<dyn Owner>>);

impl<T: Pod> Array<T> {
    /// The items in these bytes of `owner`; `None` unless those are inside it, aligned and whole.
    pub(crate) fn within(owner: Arc<dyn Owner>, bytes: Range<usize>) -> Option<Self> {
        let items = Yoke::<&[T], _>::try_attach_to_cart(owner, |owner| {
            bytemuck::try_cast_slice(owner.as_ref().get(bytes).ok_or(())?).map_err(drop)
        });
        items.ok().map(Self)
    }

    /// Only the items in `range`.
    #[must_use]
    pub fn part(self, range: Range<usize>) -> Self {
        Self(self.0.map_project(|items, _| &items[range]))
    }
}

impl<T: Pod + Send + Sync + RefUnwindSafe> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        struct Bytes<T>(Vec<T>);
        impl<T: Pod> AsRef<[u8]> for Bytes<T> {
            fn as_ref(&self) -> &[u8] {
                bytemuck::cast_slice(&self.0)
            }
        }
        let len = size_of_val(&items[..]);
        Self::within(Arc::new(Bytes(items)), 0..len).expect("a vector is aligned and whole")
    }
}

impl<T> Deref for Array<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.0.get()
    }
}

impl AsRef<[u8]> for Array<u8> {
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl<T> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{} items]", self.len())
    }
}
