//! A value that its clones share until one of them changes it.

use std::mem;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// The default is `Unique`, for a value that is yet to be filled. Call [`CopyOnWrite::share`] before cloning it.
#[derive(Clone)]
pub(crate) enum CopyOnWrite<T> {
    /// Changing it is free, and a clone copies it.
    Unique(T),
    /// A clone is free. Each change costs an atomic operation, and copies the value if another has it too.
    Shared(Arc<T>),
}

impl<T: Default> Default for CopyOnWrite<T> {
    fn default() -> Self {
        Self::Unique(T::default())
    }
}

impl<T: Default> CopyOnWrite<T> {
    /// Makes cloning free from now on.
    pub fn share(&mut self) {
        if let Self::Unique(value) = self {
            *self = mem::take(value).into();
        }
    }
}

impl<T> From<T> for CopyOnWrite<T> {
    fn from(value: T) -> Self {
        Self::Shared(Arc::new(value))
    }
}

impl<T> Deref for CopyOnWrite<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        match self {
            Self::Unique(value) => value,
            Self::Shared(value) => value,
        }
    }
}

impl<T: Clone> DerefMut for CopyOnWrite<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        match self {
            Self::Unique(value) => value,
            Self::Shared(value) => Arc::make_mut(value),
        }
    }
}
