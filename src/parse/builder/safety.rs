//! Checks that a clause is safe (range-restricted).
//!
//! A variable is bound if it is in a positive atom of the body, or is equated with an expression whose variables
//! are bound. Every variable of a comparison, a negated atom or the head must be bound, or else be existential.

use foldhash::HashSet;

use crate::base::grouped;
use crate::kb::{Diagnostic, Language, Relation, Source, sole_nearest};
use crate::parse::limits::MAX_PREMISES;
use crate::parse::syntax::{Argument, Clause, Disjunct, ParsedAtom, ParsedLiteral};

/// An error for each unsafe variable, or one for a body that is too long.
pub(crate) fn safety_errors(clause: &Clause, source: &Source) -> Vec<Diagnostic> {
    if clause.body.literals.len() + clause.inlined.len() > MAX_PREMISES {
        let message = format!("this has more than {} premises", grouped(MAX_PREMISES));
        return vec![Diagnostic::error(
            source,
            clause.span,
            message,
            "give some of them a rule of their own",
        )];
    }
    let mut check = SafetyCheck { clause, source, bound: HashSet::default(), errors: Vec::new() };
    check.check_body();
    check.check_head();
    check.errors
}

struct SafetyCheck<'a> {
    clause: &'a Clause<'a>,
    source: &'a Source,
    /// An unsafe variable of the body is added too, once it is reported, so that it is not reported again.
    bound: HashSet<&'a str>,
    errors: Vec<Diagnostic>,
}

impl<'a> SafetyCheck<'a> {
    fn is_free(&self, term: &Argument) -> bool {
        term.is_variable && !self.bound.contains(&*term.text)
    }

    fn report(&mut self, variable: &Argument, message: impl Into<String>, hint: impl Into<String>) {
        self.errors.push(Diagnostic::error(self.source, variable.span, message, hint));
    }

    fn check_body(&mut self) {
        let clause = self.clause;
        let mut compared = Vec::new();
        let mut negated = Vec::new();
        for literal in &clause.body.literals {
            match literal {
                ParsedLiteral::Positive(atom) => {
                    let variables = clause.arguments(atom).iter().filter(|term| term.is_named_variable());
                    self.bound.extend(variables.map(|variable| &*variable.text));
                }
                ParsedLiteral::Negative(atom) => negated.push(atom),
                ParsedLiteral::Comparison(parsed) => compared.extend(parsed.comparison.terms()),
            }
        }
        self.bind_by_equations();
        self.check_comparisons(compared);
        self.check_negations(&negated);
    }

    fn bind_by_equations(&mut self) {
        let clause = self.clause;
        loop {
            let bound_before = self.bound.len();
            for equation in clause.comparisons().filter(|comparison| comparison.relation == Relation::Equal) {
                for (target, value) in [(&equation.left, &equation.right), (&equation.right, &equation.left)]
                {
                    if let Some(target) = target.term()
                        && target.is_named_variable()
                        && !value.terms().any(|operand| self.is_free(operand))
                    {
                        self.bound.insert(&target.text);
                    }
                }
            }
            if self.bound.len() == bound_before {
                return;
            }
        }
    }

    /// Checks the operands of the comparisons that were written, and then those of the inlined equations.
    fn check_comparisons(&mut self, written: Vec<&'a Argument<'a>>) {
        let clause = self.clause;
        let inlined = clause.inlined.iter().flat_map(|equation| equation.right.terms());
        for operand in written.into_iter().chain(inlined) {
            if operand.is_variable && self.bound.insert(&operand.text) {
                let name = &operand.text;
                let hint = format!(
                    "use it in an atom of the body, or set it with `{name} = …`; equations are not solved"
                );
                self.report(operand, format!("nothing gives the variable `{name}` a value"), hint);
            }
        }
        self.bound.extend(clause.inlined.iter().filter_map(|equation| Some(&*equation.left.term()?.text)));
    }

    fn check_negations(&mut self, negated: &[&ParsedAtom]) {
        let clause = self.clause;
        for atom in negated {
            for variable in clause.arguments(atom).iter().filter(|term| term.is_named_variable()) {
                if self.is_free(variable) && !self.is_wildcard(variable, atom) {
                    self.bound.insert(&variable.text);
                    self.report(
                        variable,
                        format!("the variable `{}` gets no value before it is negated", variable.text),
                        "use it in an atom that is not negated too, or write `_` for \"no value at all\"",
                    );
                }
            }
        }
    }

    /// Whether a variable of a negated atom stands for any value. In Nemo and ProbLog it does if only that atom
    /// has it. Elsewhere it must start with `_`, and be used once.
    fn is_wildcard(&self, variable: &Argument, atom: &ParsedAtom) -> bool {
        let is_same = |term: &&Argument| term.text == variable.text;
        let uses = self.clause.terms().filter(is_same).count();
        match self.clause.language {
            Language::Nemo | Language::Problog => {
                uses == self.clause.arguments(atom).iter().filter(is_same).count()
            }
            _ => uses == 1 && variable.text.starts_with('_'),
        }
    }

    fn check_head(&mut self) {
        let clause = self.clause;
        let mut reported = HashSet::default();
        for disjunct in clause.head.disjuncts() {
            let mut existentials = HashSet::default();
            for variable in disjunct.existentials {
                if self.bound.contains(&*variable.text) || !existentials.insert(&*variable.text) {
                    let message = format!("`{}` is already in use", variable.text);
                    self.report(variable, message, "`exists` takes variables that are new");
                }
            }
            let atoms = disjunct.literals.iter().filter_map(ParsedLiteral::positive_atom);
            for term in atoms.flat_map(|atom| clause.arguments(atom)) {
                if self.is_free(term)
                    && !existentials.contains(&*term.text)
                    && (term.text == "_" || reported.insert(&*term.text))
                {
                    let mut error = self.unbound_in_head(term, &disjunct);
                    if clause.head.existentials.iter().any(|elsewhere| elsewhere.text == term.text) {
                        error.hint = "`exists` reaches only to the end of its disjunct".into();
                    }
                    self.errors.push(error);
                }
            }
        }
    }

    fn unbound_in_head(&self, variable: &Argument, disjunct: &Disjunct) -> Diagnostic {
        let error = |message: &str, hint: &str| Diagnostic::error(self.source, variable.span, message, hint);
        let name = &*variable.text;
        if name == "_" {
            return error(
                "`_` cannot stand in a fact or a conclusion",
                "write a constant, or a variable of the body",
            );
        }
        if !self.clause.language.is_native() {
            let hint = match self.clause.language {
                Language::Nemo => {
                    "use it in an atom of the body, or write `!` in place of `?` for \"some value\""
                }
                Language::Souffle => "use it in an atom of the body, or put a symbol in double quotes",
                _ => {
                    "use it in an atom of the body that lists its values; a constant starts with a small letter"
                }
            };
            let error = error(&format!("nothing gives the variable `{name}` a value"), hint);
            let is_alone = self.clause.terms().filter(|term| term.text == name).count() == 1;
            return match name.strip_prefix('?') {
                Some(stem) if is_alone && self.clause.language == Language::Nemo => {
                    error.fixed_by_writing(format!("!{stem}"))
                }
                _ => error,
            };
        }
        let constant = match self.clause.language {
            Language::Textbook => format!("`'{}'`", name.trim_start_matches('_')),
            _ => format!("`{}` or `\"{name}\"`", name.to_lowercase().trim_start_matches('_')),
        };
        let exists = format!("for \"there is some {name}\", start the head with `exists {name}:`");
        if self.clause.body.literals.is_empty() {
            let hint = match self.clause.language {
                Language::Textbook => format!("write the constant as {constant}; {exists}"),
                _ => format!("a capital starts a variable, so write the constant as {constant}; {exists}"),
            };
            let error = error(&format!("a fact cannot hold the variable `{name}`"), &hint);
            // A name as short as `X` is meant as a variable.
            let is_word = name.chars().count() > 2 && name.starts_with(char::is_uppercase);
            return if is_word { error.fixed_by_writing(name.to_lowercase()) } else { error };
        }
        let message = format!("the variable `{name}` is in the head, but not in the body");
        let hint = format!("use it in the body too, or write a constant, {constant}; {exists}");
        if let Some(meant) = sole_nearest(name, self.bound.iter().copied()).filter(|_| name.len() > 2) {
            return error(&message, &format!("did you mean `{meant}`? Or {hint}")).fixed_by_writing(meant);
        }
        let error = error(&message, &hint);
        match (disjunct.existentials.last(), disjunct.literals.first().and_then(ParsedLiteral::positive_atom))
        {
            (Some(last), _) => error.fixed_by_adding(last.span.end, format!(", {name}")),
            (None, Some(first)) => error.fixed_by_adding(first.span.start, format!("exists {name}: ")),
            (None, None) => error,
        }
    }
}
