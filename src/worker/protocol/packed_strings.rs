//! Many strings in one allocation, so that the page can take in a large program's statements without a pause.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct PackedStrings {
    joined: String,
    /// The byte offset at which each string ends.
    ends: Vec<u32>,
}

impl PackedStrings {
    /// Empty if there is no such string.
    pub fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.joined[start as usize..end as usize]
    }
}

impl<S: AsRef<str>> FromIterator<S> for PackedStrings {
    fn from_iter<T: IntoIterator<Item = S>>(strings: T) -> Self {
        let mut packed = Self::default();
        for string in strings {
            packed.joined += string.as_ref();
            packed.ends.push(packed.joined.len() as u32);
        }
        packed
    }
}
