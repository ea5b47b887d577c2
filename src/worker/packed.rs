//! Lists that cross to the page as blocks of bytes.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::Id;
use crate::kb::StatementId;

/// Numbers that cross to the page as one block of bytes, and not as one JavaScript value each.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub(crate) struct Packed(pub Vec<u32>);

impl Packed {
    pub fn statements(&self) -> impl ExactSizeIterator<Item = StatementId> + Clone {
        self.0.iter().map(|&index| StatementId::new(index as usize))
    }
}

impl FromIterator<StatementId> for Packed {
    fn from_iter<T: IntoIterator<Item = StatementId>>(ids: T) -> Self {
        Self(ids.into_iter().map(|id| id.index() as u32).collect())
    }
}

impl Serialize for Packed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0.iter().flat_map(|number| number.to_le_bytes()).collect::<Vec<_>>())
    }
}

impl<'de> Deserialize<'de> for Packed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bytes = serde_bytes::ByteBuf::deserialize(deserializer)?;
        Ok(Self(bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()))
    }
}

/// Strings packed in the same way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Texts {
    #[serde(with = "serde_bytes")]
    joined: Vec<u8>,
    ends: Packed,
}

impl Texts {
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(Some(&0), |before| self.ends.0.get(before));
        start
            .zip(self.ends.0.get(index))
            .and_then(|(&start, &end)| str::from_utf8(&self.joined[start as usize..end as usize]).ok())
            .unwrap_or_default()
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<T: IntoIterator<Item = S>>(texts: T) -> Self {
        let mut all = Self::default();
        for text in texts {
            all.joined.extend_from_slice(text.as_ref().as_bytes());
            all.ends.0.push(all.joined.len() as u32);
        }
        all
    }
}
