//! Reports as people read them: in words, as drawings, and as files.

pub(crate) mod drawing;
pub(crate) mod exercise;
pub(crate) mod export;
pub(crate) mod replay;
