//! Reads a monomial that the user has typed.

use std::iter::repeat_n;

use foldhash::HashMap;

use crate::base::nfc;
use crate::kb::{KnowledgeBase, StatementId, nearest};
use crate::service::refusal::Refusal;

const MAX_POWER: usize = 10_000;
/// A label may itself hold a comma or a space, so a piece is split further only if it is no factor.
const SEPARATORS: [&[char]; 3] = [&['·'], &[',', '*'], &[' ']];

/// Reads `f1·r1^2` or `f1, r1, r1` as a sorted list, in which a power repeats the statement.
pub(crate) fn read_monomial(kb: &KnowledgeBase, text: &str) -> Result<Vec<StatementId>, Refusal> {
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let text = nfc(text);
    let by_id: HashMap<_, _> = kb.statements.ids().map(|statement| (kb.id(statement), statement)).collect();
    let read_factor = |factor: &str| -> Option<(StatementId, usize)> {
        if let Some(&statement) = by_id.get(factor) {
            return Some((statement, 1));
        }
        let (id, power) = factor.rsplit_once('^')?;
        Some((*by_id.get(id.trim())?, power.trim().parse().ok().filter(|&power| power <= MAX_POWER)?))
    };

    let mut statements = Vec::new();
    // Each piece, with how often it has been split.
    let mut pieces = vec![(&*text, 0)];
    while let Some((piece, splits)) = pieces.pop() {
        if let Some((statement, power)) = read_factor(piece.trim()) {
            statements.extend(repeat_n(statement, power));
        } else if piece.trim().is_empty() {
            continue;
        } else if let Some(&separators) = SEPARATORS.get(splits) {
            pieces.extend(piece.split(separators).map(|part| (part, splits + 1)));
        } else {
            let nearest = nearest(piece, kb.statements.ids().map(|statement| kb.id(statement)));
            return Err(Refusal::UnknownFactor { id: piece.into(), nearest: nearest.map(String::from) });
        }
    }
    statements.sort_unstable();
    Ok(statements)
}
