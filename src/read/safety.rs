//! Checks that each variable gets a value before it is needed.

use foldhash::HashSet;

use super::clause::{Argument, Clause};
use crate::kb::{Diagnostic, Relation, Source};

pub(super) fn unsafe_variables(clause: &Clause, source: &Source) -> Vec<Diagnostic> {
    let named = |own: &&Argument| own.is_variable && own.text != "_";
    let in_atoms = clause.body.atoms.iter().flat_map(|atom| clause.arguments(atom));
    let mut bound: HashSet<&str> = in_atoms.filter(named).map(|own| &*own.text).collect();
    let is_free = |own: &Argument, bound: &HashSet<&str>| own.is_variable && !bound.contains(&*own.text);
    let mut has_grown = crate::IS_WHOLE;
    while std::mem::take(&mut has_grown) {
        for test in clause.comparisons().filter(|test| test.relation == Relation::Equal) {
            for (target, value) in [(&test.left, &test.right), (&test.right, &test.left)] {
                let target = target.term().filter(|_| !value.terms().any(|own| is_free(own, &bound)));
                has_grown |= target.filter(named).is_some_and(|target| bound.insert(&target.text));
            }
        }
    }

    let mut errors = Vec::new();
    let mut fault = |own: &Argument, message: String, hint: String| {
        errors.push(Diagnostic::error(source, own.span, message, hint))
    };
    if crate::IS_WHOLE {
        let typed = clause.body.comparisons.iter().flat_map(|(test, _)| test.terms());
        for own in typed.chain(clause.inlined.iter().flat_map(|test| test.right.terms())) {
            if is_free(own, &bound) && bound.insert(&own.text) {
                let name = &own.text;
                let hint = format!(
                    "use it in an atom of the body, or set it with `{name} = …`; equations are not solved"
                );
                fault(own, format!("nothing gives the variable `{name}` a value"), hint);
            }
        }
        bound.extend(clause.inlined.iter().filter_map(|test| Some(&*test.left.term()?.text)));
        for own in clause.body.negated.iter().flat_map(|atom| clause.arguments(atom)).filter(named) {
            let is_anonymous = own.text.starts_with('_')
                && clause.terms().filter(|other| other.text == own.text).count() == 1;
            if !is_anonymous && bound.insert(&own.text) {
                let hint =
                    "use it in an atom that is not negated too, or write `_` for \"no value at all\"".into();
                fault(own, format!("the variable `{}` gets no value before it is negated", own.text), hint);
            }
        }
    }
    let mut reported = HashSet::default();
    for (atoms, existentials) in clause.head.cases() {
        let mut invented = HashSet::default();
        for own in existentials.iter().filter(|_| crate::IS_WHOLE) {
            if bound.contains(&*own.text) || !invented.insert(&*own.text) {
                fault(
                    own,
                    format!("`{}` is already in use", own.text),
                    "`exists` takes variables that are new".into(),
                );
            }
        }
        for own in atoms.iter().flat_map(|atom| clause.arguments(atom)) {
            if is_free(own, &bound)
                && !invented.contains(&*own.text)
                && (own.text == "_" || reported.insert(&*own.text))
            {
                let (message, hint) = unbound(&own.text, clause.body.order.is_empty());
                let is_elsewhere =
                    crate::IS_WHOLE && clause.head.existentials.iter().any(|other| other.text == own.text);
                fault(
                    own,
                    message,
                    if is_elsewhere {
                        "`exists` reaches only to the end of its disjunct".into()
                    } else {
                        hint
                    },
                );
            }
        }
    }
    errors
}

/// The message and hint for a head variable that the body lacks.
fn unbound(variable: &str, in_fact: bool) -> (String, String) {
    if variable == "_" {
        return (
            "`_` cannot stand in a fact or a conclusion".into(),
            "write a constant, or a variable of the body".into(),
        );
    }
    let constant =
        format!("`{}` or `\"{variable}\"`", crate::base::lowercase(variable).trim_start_matches('_'));
    let exists = format!("for \"there is some {variable}\", start the head with `exists {variable}:`");
    if in_fact {
        let hint = format!("a capital starts a variable, so write the constant as {constant}; {exists}");
        (format!("a fact cannot hold the variable `{variable}`"), hint)
    } else {
        let hint = format!("use it in the body too, or write a constant, {constant}; {exists}");
        (format!("the variable `{variable}` is in the head, but not in the body"), hint)
    }
}
