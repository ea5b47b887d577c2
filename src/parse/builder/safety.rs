//! Checks that each variable gets a value before it is needed.

use foldhash::HashSet;

use crate::kb::{Diagnostic, Language, Relation, Source};
use crate::parse::limits::LONGEST_BODY;
use crate::parse::syntax::clause::{Argument, Clause};

pub(crate) fn unsafe_variables(clause: &Clause, source: &Source) -> Vec<Diagnostic> {
    if clause.body.order.len() + clause.inlined.len() > LONGEST_BODY {
        let message = format!("this has more than {} premises", crate::base::grouped(LONGEST_BODY));
        return vec![Diagnostic::error(
            source,
            clause.span,
            message,
            "give some of them a rule of their own",
        )];
    }
    let named = |own: &&Argument| own.is_variable && own.text != "_";
    let in_atoms = clause.body.atoms.iter().flat_map(|atom| clause.arguments(atom));
    let mut bound: HashSet<&str> = in_atoms.filter(named).map(|own| &*own.text).collect();
    let is_free = |own: &Argument, bound: &HashSet<&str>| own.is_variable && !bound.contains(&*own.text);
    let mut has_grown = true;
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
    let negated = clause
        .body
        .negated
        .iter()
        .flat_map(|atom| clause.arguments(atom).iter().filter(named).map(move |own| (atom, own)));
    for (atom, own) in negated.filter(|own| !bound.contains(&*own.1.text)).collect::<Vec<_>>() {
        // In some languages, a variable that only one negated atom has stands for any value.
        let uses =
            |terms: &mut dyn Iterator<Item = &Argument>| terms.filter(|other| other.text == own.text).count();
        let allowed = if matches!(clause.language, Language::Nemo | Language::Problog) {
            uses(&mut clause.arguments(atom).iter())
        } else {
            own.text.starts_with('_').into()
        };
        let is_anonymous = uses(&mut clause.terms()) == allowed;
        if !is_anonymous && bound.insert(&own.text) {
            let hint =
                "use it in an atom that is not negated too, or write `_` for \"no value at all\"".into();
            fault(own, format!("the variable `{}` gets no value before it is negated", own.text), hint);
        }
    }
    let mut reported = HashSet::default();
    for (atoms, existentials) in clause.head.cases() {
        let mut invented = HashSet::default();
        for own in existentials.iter() {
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
                let (message, hint) = unbound(&own.text, clause.body.order.is_empty(), clause.language);
                let is_elsewhere = clause.head.existentials.iter().any(|other| other.text == own.text);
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
fn unbound(variable: &str, in_fact: bool, language: Language) -> (String, String) {
    if variable == "_" {
        return (
            "`_` cannot stand in a fact or a conclusion".into(),
            "write a constant, or a variable of the body".into(),
        );
    }
    if !language.is_own() {
        let hint = match language {
            Language::Nemo => {
                "use it in an atom of the body, or write `!` in place of `?` for \"some value\""
            }
            Language::Souffle => "use it in an atom of the body, or put a symbol in double quotes",
            _ => "use it in an atom of the body that lists its values; a constant starts with a small letter",
        };
        return (format!("nothing gives the variable `{variable}` a value"), hint.into());
    }
    let constant = format!("`{}` or `\"{variable}\"`", variable.to_lowercase().trim_start_matches('_'));
    let exists = format!("for \"there is some {variable}\", start the head with `exists {variable}:`");
    if in_fact {
        let hint = format!("a capital starts a variable, so write the constant as {constant}; {exists}");
        (format!("a fact cannot hold the variable `{variable}`"), hint)
    } else {
        let hint = format!("use it in the body too, or write a constant, {constant}; {exists}");
        (format!("the variable `{variable}` is in the head, but not in the body"), hint)
    }
}
