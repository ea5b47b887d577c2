//! A part that the small worker never has. That worker is spared even the code to drop it.

use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};

pub(crate) struct Whole<T>(ManuallyDrop<Option<Box<T>>>);

impl<T> From<Option<Box<T>>> for Whole<T> {
    fn from(part: Option<Box<T>>) -> Self {
        Self(ManuallyDrop::new(part))
    }
}

impl<T> Default for Whole<T> {
    fn default() -> Self {
        None.into()
    }
}

impl<T> Drop for Whole<T> {
    fn drop(&mut self) {
        if crate::IS_WHOLE {
            self.0.take();
        }
    }
}

impl<T> Deref for Whole<T> {
    type Target = Option<Box<T>>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for Whole<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
