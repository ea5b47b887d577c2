//! Atoms and statements as text that reads back in.

use std::borrow::Cow;
use std::convert::Infallible;

use super::{
    Arithmetic, Atom, Body, CONJUNCTION, Comparison, Content, EQUALS, Expression, HIDDEN_SUFFIX,
    KnowledgeBase, Literal, Operator, Rule, Statement, StatementId, Term, Value, without_single_quotes,
};
use crate::base::Id;

/// The name of a helper predicate that stands for a formula, and is printed as that formula. `text` gives the formula,
/// in brackets, for the texts of the arguments. `number` tells it from others that are printed alike.
pub(crate) fn formula_predicate(
    text: impl Fn(&[String]) -> String,
    variables: &[String],
    number: usize,
) -> String {
    let gaps: Vec<_> =
        (0..variables.len()).map(|column| format!("{HIDDEN_SUFFIX}{column}{HIDDEN_SUFFIX}")).collect();
    format!("{}{HIDDEN_SUFFIX}{number}{HIDDEN_SUFFIX}{}", text(variables), text(&gaps))
}

pub(crate) fn is_formula(predicate: &str) -> bool {
    formula_template(predicate).is_some()
}

/// The formula of a [`formula_predicate`], in which text and the numbers of columns take turns.
fn formula_template(predicate: &str) -> Option<&str> {
    predicate.strip_prefix('(')?.splitn(3, HIDDEN_SUFFIX).nth(2)
}

pub(crate) fn atom_text<'a>(predicate: &str, terms: impl Iterator<Item = &'a str>) -> String {
    if let Some(template) = formula_template(predicate) {
        let terms: Vec<_> = terms.collect();
        let filled = template.split(HIDDEN_SUFFIX).enumerate().map(|(index, piece)| match index % 2 {
            0 => piece,
            _ => piece.parse().ok().and_then(|column: usize| terms.get(column).copied()).unwrap_or("_"),
        });
        return filled.collect();
    }
    let (open, between, close) = match predicate {
        EQUALS => ("", " = ", ""),
        CONJUNCTION => ("", "", ""),
        _ => ("(", ", ", ")"),
    };
    let mut text = if open.is_empty() {
        String::new()
    } else {
        predicate.split(HIDDEN_SUFFIX).next().unwrap_or_default().to_owned()
    };
    let name_len = text.len();
    for (index, term) in terms.enumerate() {
        text.push_str(if index == 0 { open } else { between });
        text.push_str(term);
    }
    if text.len() > name_len {
        text.push_str(close);
    }
    text
}

/// With no more brackets than it needs.
pub(crate) fn expression_text<'a, T>(expression: &'a Expression<T>, term: &dyn Fn(&T) -> String) -> String {
    let wrapped =
        |(text, rank): (String, u8), min_rank: u8| if rank < min_rank { format!("({text})") } else { text };
    let leaf = |leaf: &T| {
        let text = term(leaf);
        let is_fraction = text.contains('/') && Value::parse(&text).is_number();
        Ok::<_, Infallible>((text, if is_fraction { Operator::Divide.rank() } else { u8::MAX }))
    };
    let Ok((text, _)) = expression.fold(leaf, |left, operator, right| {
        if let Operator::Function(function) = operator {
            let arguments: Vec<_> = left.into_iter().chain([right]).map(|(text, _)| text).collect();
            return Ok((format!("{}({})", function.name(), arguments.join(", ")), operator.rank()));
        }
        // Typed numbers have one division, which rounds or not by its operands.
        let is_typed_division = operator == Operator::Truncate && expression.arithmetic == Arithmetic::Typed;
        let sign = if is_typed_division { Operator::Divide.sign() } else { operator.sign() };
        let rank = operator.rank();
        let left = left.map_or_else(|| sign.to_owned(), |left| wrapped(left, rank) + " " + sign + " ");
        Ok((left + &wrapped(right, rank + 1), rank))
    });
    text
}

pub(crate) fn comparison_text<T>(comparison: &Comparison<T>, term: &dyn Fn(&T) -> String) -> String {
    format!(
        "{} {} {}",
        expression_text(&comparison.left, term),
        comparison.relation.sign(),
        expression_text(&comparison.right, term)
    )
}

pub(super) fn body_text<'a, P, T>(
    body: &'a Body<P, T>,
    predicate: &dyn Fn(&'a P) -> &'a str,
    term: &dyn Fn(&'a T) -> &'a str,
) -> String {
    let atom = |atom: &'a Atom<P, T>| atom_text(predicate(&atom.predicate), atom.terms.iter().map(term));
    let literals = body.literals.iter().filter_map(|literal| match literal {
        Literal::Positive(positive) => Some(atom(positive)),
        Literal::Negative(negated) => Some(format!("not {}", atom(negated))),
        Literal::Comparison(comparison) => {
            let mut texts = comparison.terms().map(term);
            let spelt = comparison.mapped(&mut |_| texts.next().unwrap_or_default());
            Some(comparison_text(&spelt, &|&text| text.to_owned()))
        }
        Literal::InlineArithmetic(_) => None,
    });
    literals.collect::<Vec<_>>().join(", ")
}

impl KnowledgeBase {
    /// The statement for programs: an axiom in functional syntax, and else as [`KnowledgeBase::text`] gives it.
    pub fn formal_text(&self, statement: StatementId) -> String {
        self.ontology()
            .and_then(|ontology| ontology.axiom(statement))
            .map_or_else(|| self.text(statement), ToString::to_string)
    }

    /// The statement as its author typed it, without the label. An axiom of an OWL document is put as people read it.
    pub fn typed(&self, statement: StatementId) -> Cow<'_, str> {
        let Statement { file, start, span, .. } = self.statements[statement];
        if span.start < self.rules_start[file] {
            return self.text(statement).into();
        }
        self.sources[file].text()[start as usize..span.end as usize].into()
    }

    /// Head first, without the full stop.
    pub fn rule_text(&self, rule: &Rule) -> String {
        let (head, body) = self.head_and_body_text(rule);
        if body.is_empty() { head } else { format!("{head} :- {body}") }
    }

    /// A statement whose body has alternatives is several rules with one head.
    fn alternatives_text(&self, statement: StatementId) -> String {
        let (heads, mut bodies): (Vec<_>, Vec<_>) =
            self.rules_of(statement).map(|rule| self.head_and_body_text(rule)).unzip();
        bodies.iter_mut().filter(|body| body.is_empty()).for_each(|body| body.push_str("true"));
        format!("{} :- {}", heads[0], bodies.join(" ; "))
    }

    fn head_and_body_text(&self, rule: &Rule) -> (String, String) {
        let term_text = |term| match term {
            Term::Constant(constant) => &self.constants[constant],
            Term::Variable(variable) => &self.words[rule.variables[variable.index()]],
        };
        let head = |head: &Atom| {
            atom_text(&self.predicates[head.predicate], head.terms.iter().map(|&term| term_text(term)))
        };
        let case = |case: &[Atom]| {
            let invented = rule.existentials_in(case);
            let existentials: Vec<_> = invented.map(|variable| term_text(Term::Variable(variable))).collect();
            let quantifier = if existentials.is_empty() {
                String::new()
            } else {
                format!("exists {}: ", existentials.join(", "))
            };
            quantifier + &case.iter().map(head).collect::<Vec<_>>().join(", ")
        };
        let heads = rule.disjuncts().map(case).collect::<Vec<_>>().join(" | ");
        let body = body_text(&rule.body, &|&id| &self.predicates[id], &|&term| term_text(term));
        (heads, body)
    }

    /// The statement on one line, without its label.
    pub fn text(&self, statement: StatementId) -> String {
        let weight = self.weight(statement).map_or_else(String::new, |weight| format!("{weight} :: "));
        if let Some(text) = self
            .ontology()
            .and_then(|ontology| Some(ontology.vocabulary.axiom_text(ontology.axiom(statement)?)))
        {
            return weight + &text;
        }
        if let Some(text) = self.wording(statement) {
            return text.into();
        }
        let text = match self.statements[statement].content {
            Content::Axiom(_) => String::new(),
            Content::Omitted(_) => return self.omitted_texts[&statement].clone(),
            Content::Fact(fact) => {
                let (predicate, arguments) = self.fact(fact);
                atom_text(
                    &self.predicates[predicate],
                    arguments.iter().map(|&constant| without_single_quotes(&self.constants[constant])),
                )
            }
            Content::Rule(_)
                if self.language(statement).is_native() && self.rules_of(statement).nth(1).is_some() =>
            {
                self.alternatives_text(statement)
            }
            Content::Rule(rule) => self.rule_text(&self.rules[rule]),
        };
        format!("{weight}{text}.")
    }
}
