//! Warnings about an input, which do not stop its reading.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

type Listener = Box<dyn FnMut(&str) + Send>;

/// The warnings of one input. Its decoders and its parser each hold a clone.
#[derive(Clone, Default)]
pub(crate) struct Warnings(Arc<Mutex<(Vec<String>, Option<Listener>)>>);

impl Warnings {
    pub(crate) fn listen(&self, listener: Listener) {
        self.lock().1 = Some(listener);
    }

    pub(crate) fn add(&self, warning: String) {
        let (all, listener) = &mut *self.lock();
        listener.iter_mut().for_each(|listener| listener(&warning));
        all.push(warning);
    }

    pub(crate) fn so_far(&self) -> Vec<String> {
        self.lock().0.clone()
    }

    fn lock(&self) -> MutexGuard<'_, (Vec<String>, Option<Listener>)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
