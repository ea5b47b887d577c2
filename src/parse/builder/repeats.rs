//! Finds repeated statements: those with the same weight and content, up to the names of their variables.

use crate::base::{HashTable, Id, hash_of};
use crate::kb::{Content, KnowledgeBase, RuleId, Statement, StatementId};

/// A hash table of statements. It catches up only when it is asked, so labelled statements alone cost nothing.
#[derive(Default)]
pub(super) struct RepeatIndex {
    table: HashTable<StatementId>,
    /// How many of the statements have been entered.
    indexed: usize,
}

impl RepeatIndex {
    /// The earlier statement that the last one repeats, if any.
    pub fn original_of_last(&mut self, kb: &KnowledgeBase) -> Option<StatementId> {
        let mut original = None;
        for id in (self.indexed..kb.statements.len()).map(StatementId::new) {
            let is_original = |earlier| are_equal(kb, &kb.statements[earlier], &kb.statements[id]);
            let first = *self.table.find_or_insert(hash(kb, id), is_original, id);
            original = (first != id).then_some(first);
        }
        self.indexed = kb.statements.len();
        original
    }

    /// Removes the last statement, which was found to be a repeat, from the knowledge base.
    pub fn remove_last(&mut self, kb: &mut KnowledgeBase) {
        self.indexed = kb.statements.len() - 1;
        match kb.statements.values()[self.indexed].content {
            Content::Fact(fact) => kb.facts.truncate(fact.index()),
            Content::Rule(rule) => kb.rules.truncate(rule.index()),
            Content::Axiom(_) | Content::Omitted(_) => {}
        }
        kb.statements.truncate(self.indexed);
    }
}

fn hash(kb: &KnowledgeBase, statement: StatementId) -> u32 {
    match kb.statements[statement].content {
        Content::Fact(fact) => hash_of(&kb.facts[fact]),
        Content::Axiom(_) | Content::Omitted(_) => hash_of([statement]),
        Content::Rule(rule) => {
            let rule = &kb.rules[rule];
            hash_of([(&rule.heads, &rule.body)])
        }
    }
}

fn are_equal(kb: &KnowledgeBase, earlier: &Statement, later: &Statement) -> bool {
    earlier.weight == later.weight
        && match (earlier.content, later.content) {
            (Content::Fact(earlier), Content::Fact(later)) => kb.facts[earlier] == kb.facts[later],
            (Content::Rule(earlier), Content::Rule(later)) => {
                kb.rules[earlier].heads == kb.rules[later].heads
                    && kb.rules[earlier].disjunct_starts == kb.rules[later].disjunct_starts
                    && kb.rules[earlier].body == kb.rules[later].body
                    && is_last_of_its_statement(kb, earlier)
            }
            _ => false,
        }
}

fn is_last_of_its_statement(kb: &KnowledgeBase, rule: RuleId) -> bool {
    kb.rules.get(RuleId::new(rule.index() + 1)).is_none_or(|next| next.statement != kb.rules[rule].statement)
}
