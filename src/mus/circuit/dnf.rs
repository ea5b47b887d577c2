//! The circuit of a goal whose explanations are known: their disjunctive normal form.

use super::gates::Circuit;
use crate::base::{Budget, Id, StopReason};
use crate::kb::StatementId;
use crate::mus::cnf::{GroupId, VarId};

impl Circuit {
    /// The goal holds if all statements of one of the sets are there. One that does not vary always is.
    pub fn from_dnf(
        sets: &[Vec<StatementId>],
        varies: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut statements: Vec<_> =
            sets.iter().flatten().copied().filter(|&statement| varies(statement)).collect();
        statements.sort_unstable();
        statements.dedup();

        // After the root comes the goal, and then a variable for each statement.
        let goal = VarId::new(1);
        let var_of = |statement| statements.binary_search(statement).ok().map(|index| VarId::new(2 + index));
        let mut circuit = Self::default();
        circuit.push_clause(None, [goal]);
        circuit.close_var();
        for set in sets {
            circuit.push_clause(None, set.iter().filter_map(var_of));
        }
        circuit.close_var();
        for index in 0..statements.len() {
            circuit.push_clause(Some(GroupId::new(index)), []);
            circuit.close_var();
        }
        circuit.outputs = vec![goal];
        circuit.statements = statements.into_iter().collect();
        circuit.build_indexes(budget)?;
        Ok(circuit)
    }
}
