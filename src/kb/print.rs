//! Atoms and statements as text that reads back in, and atoms as words.

use std::convert::Infallible;

use super::{
    ASIDE, Atom, Body, Comparison, ConstantId, Content, EQUALS, Expression, KnowledgeBase, Literal, Operator,
    Piece, PredicateId, Rule, SOME, StatementId, Term,
};
use crate::base::Id;

pub(crate) fn atom_text<'a>(predicate: &str, terms: impl Iterator<Item = &'a str>) -> String {
    let (open, between, close) = match predicate {
        EQUALS => ("", " = ", ""),
        SOME => ("", "", ""),
        _ => ("(", ", ", ")"),
    };
    let mut text = if open.is_empty() {
        String::new()
    } else {
        predicate.split(ASIDE).next().unwrap_or_default().to_owned()
    };
    let bare = text.len();
    for (at, term) in terms.enumerate() {
        text.push_str(if at == 0 { open } else { between });
        text.push_str(term);
    }
    if text.len() > bare {
        text.push_str(close);
    }
    text
}

/// With no more brackets than it needs.
pub(crate) fn expression_text<'a, T>(expression: &'a Expression<T>, term: &dyn Fn(&T) -> String) -> String {
    let wrapped =
        |(text, rank): (String, u8), least: u8| if rank < least { format!("({text})") } else { text };
    let leaf = |leaf: &T| {
        let text = term(leaf);
        let is_fraction = text.contains('/') && !text.starts_with('"');
        Ok::<_, Infallible>((text, if is_fraction { Operator::Divide.rank() } else { u8::MAX }))
    };
    let Ok((text, _)) = expression.fold(leaf, |left, operator, right| {
        let (sign, rank) = (operator.sign(), operator.rank());
        let left = left.map_or_else(|| sign.to_owned(), |left| wrapped(left, rank) + " " + sign + " ");
        Ok((left + &wrapped(right, rank + 1), rank))
    });
    text
}

pub(crate) fn comparison_text<T>(test: &Comparison<T>, term: &dyn Fn(&T) -> String) -> String {
    format!(
        "{} {} {}",
        expression_text(&test.left, term),
        test.relation.sign(),
        expression_text(&test.right, term)
    )
}

pub(super) fn body_text<'a, P, T>(
    body: &'a Body<P, T>,
    predicate: &dyn Fn(&'a P) -> &'a str,
    term: &dyn Fn(&'a T) -> &'a str,
) -> String {
    let atom = |atom: &'a Atom<P, T>| atom_text(predicate(&atom.predicate), atom.terms.iter().map(term));
    let literal = |literal| match literal {
        Literal::Atom(at) => atom(&body.atoms[at]),
        Literal::Negated(at) => format!("not {}", atom(&body.negated[at])),
        Literal::Comparison(at) => {
            let mut texts = body.comparisons[at].terms().map(term);
            let test = body.comparisons[at].mapped(&mut |_| texts.next().unwrap_or_default());
            comparison_text(&test, &|&text| text.to_owned())
        }
    };
    body.literals().map(literal).collect::<Vec<_>>().join(", ")
}

/// A constant's value: a string loses its quotes and escapes.
pub(crate) fn unquoted(constant: &str) -> String {
    let string = constant.starts_with('"').then(|| crate::base::from_json(constant)).flatten();
    string.unwrap_or_else(|| constant.to_owned())
}

impl KnowledgeBase {
    /// A predicate as people know it: in an ontology, by its label or its local name.
    pub fn shown(&self, predicate: PredicateId) -> std::borrow::Cow<'_, str> {
        let name = &self.predicates[predicate];
        let entity = |ontology: &super::Ontology| {
            ontology.vocabulary.text(&super::Expr::named(name.split(ASIDE).next().unwrap_or(name)))
        };
        self.ontology()
            .filter(|_| !name.contains(ASIDE) || name.ends_with(['1', '2']) && name.contains(':'))
            .map_or(name.into(), |ontology| entity(ontology).into())
    }

    /// The statement for programs: an axiom in functional syntax, and else as [`KnowledgeBase::text`] gives it.
    pub fn formal_text(&self, statement: StatementId) -> String {
        self.ontology()
            .and_then(|ontology| ontology.axiom(statement))
            .map_or_else(|| self.text(statement), ToString::to_string)
    }

    pub fn fact_text(&self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> String {
        atom_text(&self.shown(predicate), arguments.map(|constant| &self.constants[constant]))
    }

    /// The fact in the words of its predicate's template, if there is one.
    pub fn fact_words(&self, predicate: PredicateId, arguments: &[ConstantId]) -> Option<String> {
        let piece = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Argument(position) => unquoted(&self.constants[arguments[*position]]),
        };
        Some(self.templates.get(&predicate)?.iter().map(piece).collect())
    }

    /// A term of a rule: its value if it has one, and else its name.
    pub fn term_text<'a>(&'a self, rule: &Rule, term: Term, values: &[Option<ConstantId>]) -> &'a str {
        match term {
            Term::Constant(constant) => &self.constants[constant],
            Term::Variable(variable) => match values.get(variable.index()) {
                Some(&Some(value)) => &self.constants[value],
                _ => &self.words[rule.variables[variable.index()]],
            },
        }
    }

    pub fn pattern_text(&self, rule: &Rule, atom: &Atom, values: &[Option<ConstantId>]) -> String {
        atom_text(
            &self.shown(atom.predicate),
            atom.terms.iter().map(|&term| self.term_text(rule, term, values)),
        )
    }

    /// Head first, without the full stop.
    pub fn rule_text(&self, rule: &Rule) -> String {
        let head = |head: &Atom| {
            atom_text(
                &self.predicates[head.predicate],
                head.terms.iter().map(|&term| self.term_text(rule, term, &[])),
            )
        };
        let case = |case: &[Atom]| {
            let invented = rule.invented_in(case);
            let some: Vec<_> = invented.map(|own| self.term_text(rule, Term::Variable(own), &[])).collect();
            let some = if some.is_empty() { String::new() } else { format!("exists {}: ", some.join(", ")) };
            some + &case.iter().map(head).collect::<Vec<_>>().join(", ")
        };
        let heads = rule.cases().map(case).collect::<Vec<_>>().join(" | ");
        let body =
            body_text(&rule.body, &|&id| &self.predicates[id], &|&term| self.term_text(rule, term, &[]));
        format!("{heads}{}{body}", if body.is_empty() { "" } else { " :- " })
    }

    /// The statement on one line, without its label.
    pub fn text(&self, statement: StatementId) -> String {
        let weight = self.weight(statement).map_or_else(String::new, |weight| format!("{weight} :: "));
        if let Some(text) = self.ontology().and_then(|own| Some(own.vocabulary.text(own.axiom(statement)?))) {
            return weight + &text;
        }
        if let Some(text) = self.wording(statement) {
            return text.into();
        }
        let text = match self.statements[statement].content {
            Content::Axiom(_) => String::new(),
            Content::Fact(fact) => atom_text(
                &self.predicates[self.fact(fact).0],
                self.fact(fact).1.iter().map(|&own| &self.constants[own]),
            ),
            Content::Rule(rule) => self.rule_text(&self.rules[rule]),
        };
        format!("{weight}{text}.")
    }

    /// What a null stands for: `some parent of ann, by r4`. Further nulls in it keep their names.
    pub fn null_words(&self, null: ConstantId) -> Option<String> {
        let (rule, variable, frontier) = self.constants.origin(null)?;
        let rule = &self.rules[rule];
        let mut values = vec![None; rule.variables.len()];
        rule.frontier().into_iter().zip(frontier).for_each(|(own, value)| values[own.index()] = Some(value));
        let others = |head: &Atom| -> Vec<_> {
            head.terms
                .iter()
                .filter_map(|term| term.under(&values))
                .map(|value| &self.constants[value])
                .collect()
        };
        let homes = rule.heads.iter().rev().filter(|head| head.variables().any(|own| own == variable));
        let home = homes.max_by_key(|head| !others(head).is_empty())?;
        let (noun, others) = (&self.predicates[home.predicate], others(home));
        let of = if others.is_empty() { String::new() } else { format!(" of {}", others.join(" and ")) };
        Some(format!(
            "some {}{of}, by {}",
            if noun == EQUALS { "equal" } else { noun },
            self.id(rule.statement?)
        ))
    }
}
