//! What to show of each explanation or repair in a list: first what sets it apart, and only once what all share.

use serde::{Deserialize, Serialize};

use crate::kb::StatementId;

/// So few shared statements take no more room than a fold would.
const MAX_UNFOLDED: usize = 2;
/// A set is compared with so many on each side. More would make it read differently as a long list scrolls.
const NEIGHBOURS: usize = 4;
/// The sets of a list share this many lines, but each gets at least the next number.
const LINES_IN_LIST: usize = 40;
const MIN_LINES: usize = 8;

/// A list of sets of statements, each of them sorted.
pub(crate) struct Contrast<'a> {
    pub sets: &'a [&'a [StatementId]],
    /// The statements that are in all of them, sorted.
    pub shared: &'a [StatementId],
    pub is_fact: &'a dyn Fn(StatementId) -> bool,
}

/// One set of the list, as it is shown.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Digest {
    /// Statements that some other set lacks, the most telling first.
    pub distinctive: Vec<StatementId>,
    /// How many more such statements it has.
    pub omitted: usize,
    /// The shared statements, unless they are folded.
    pub shared: Vec<StatementId>,
    pub folded: usize,
}

/// The statements that are in every set. A single set shares nothing.
pub(crate) fn shared_statements(sets: &[&[StatementId]]) -> Vec<StatementId> {
    let [first, others @ ..] = sets else { return Vec::new() };
    let is_shared = |statement: &StatementId| {
        !others.is_empty() && others.iter().all(|set| set.binary_search(statement).is_ok())
    };
    first.iter().copied().filter(is_shared).collect()
}

/// Whether these shared statements are shown once for the list, and not with each set.
pub(crate) fn is_folded(shared: &[StatementId]) -> bool {
    shared.len() > MAX_UNFOLDED
}

impl Contrast<'_> {
    /// First come the statements that the set above lacks, so that two neighbours never start alike. Among those, the
    /// rarer come first, and then facts before rules.
    pub fn digest(&self, index: usize) -> Digest {
        let Self { sets, shared, is_fact } = *self;
        let has = |set: &[StatementId], statement: StatementId| set.binary_search(&statement).is_ok();
        let above = sets.get(index.checked_sub(1).unwrap_or(1)).copied().unwrap_or_default();
        let neighbours = &sets[index.saturating_sub(NEIGHBOURS)..sets.len().min(index + NEIGHBOURS + 1)];
        let unshared = sets[index].iter().copied().filter(|&statement| !has(shared, statement));
        let mut ranked: Vec<_> = unshared
            .map(|statement| {
                let frequency = neighbours.iter().filter(|set| has(set, statement)).count();
                (has(above, statement), frequency, !is_fact(statement), statement)
            })
            .collect();
        ranked.sort_unstable();
        let max_lines = (LINES_IN_LIST / sets.len()).max(MIN_LINES);
        Digest {
            distinctive: ranked.iter().take(max_lines).map(|&(.., statement)| statement).collect(),
            omitted: ranked.len().saturating_sub(max_lines),
            shared: if is_folded(shared) { Vec::new() } else { shared.to_vec() },
            folded: if is_folded(shared) { shared.len() } else { 0 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Id;

    /// Statements below 10 are rules.
    fn digests(sets: &[Vec<usize>]) -> Vec<Digest> {
        let sets: Vec<_> = sets.iter().map(|set| ids(set)).collect();
        let sets: Vec<_> = sets.iter().map(Vec::as_slice).collect();
        let is_fact = &|statement: StatementId| statement.index() >= 10;
        let contrast = Contrast { sets: &sets, shared: &shared_statements(&sets), is_fact };
        (0..sets.len()).map(|index| contrast.digest(index)).collect()
    }

    fn ids(indices: &[usize]) -> Vec<StatementId> {
        indices.iter().copied().map(StatementId::new).collect()
    }

    #[test]
    fn what_sets_one_apart_comes_first_and_what_all_share_is_folded() {
        let found = digests(&[vec![0, 1, 2, 3, 10, 11], vec![0, 1, 2, 10, 12], vec![0, 1, 2, 12, 13]]);
        let distinctive: Vec<_> = found.iter().map(|digest| digest.distinctive.clone()).collect();
        assert_eq!(distinctive, [ids(&[11, 3, 10]), ids(&[12, 10]), ids(&[13, 12])]);
        assert!(found.iter().all(|digest| digest.folded == 3 && digest.shared.is_empty()));
    }

    #[test]
    fn a_single_set_and_a_few_shared_statements_are_not_folded() {
        assert_eq!(
            digests(&[vec![0, 1, 10]]),
            [Digest { distinctive: ids(&[10, 0, 1]), ..Digest::default() }]
        );
        let expected = Digest { distinctive: ids(&[10]), shared: ids(&[0]), ..Digest::default() };
        assert_eq!(digests(&[vec![0, 10], vec![0, 11]])[0], expected);
    }

    #[test]
    fn neighbours_never_start_alike_and_every_statement_is_counted() {
        let choose = |choices: usize| (0..12).map(|leg| 2 * leg + (choices >> (11 - leg) & 1)).collect();
        let found = digests(&(0..200).map(choose).collect::<Vec<_>>());
        assert!(found.windows(2).all(|pair| pair[0].distinctive[0] != pair[1].distinctive[0]));
        assert!(found.iter().all(|digest| digest.distinctive.len() + digest.omitted + digest.folded == 12));
    }
}
