//! The statements that were read, with their symbol tables and their sources.

use foldhash::HashMap;

use super::{
    Atom, ConstantId, Constants, Content, Convention, DependencyGraph, Diagnostic, Evidence, FactId, FileId,
    Foreign, HIDDEN_SUFFIX, Kind, Language, Name, Ontology, PredicateId, Rule, RuleId, Source, Statement,
    StatementId, Term, UnsupportedStatement, WordId,
};
use crate::base::{CopyOnWrite, Id, IdVec, Lists, StringInterner};

/// One piece of a sentence template: words, or the argument at a position.
#[derive(Clone)]
pub(crate) enum TemplatePiece {
    Words(String),
    Argument(usize),
}

#[derive(Clone, Default)]
pub(crate) struct KnowledgeBase {
    pub sources: IdVec<FileId, Source>,
    pub languages: IdVec<FileId, Language>,
    pub predicates: CopyOnWrite<StringInterner<PredicateId>>,
    pub arities: CopyOnWrite<IdVec<PredicateId, usize>>,
    pub constants: CopyOnWrite<Constants>,
    pub words: CopyOnWrite<StringInterner<WordId>>,
    pub statements: IdVec<StatementId, Statement>,
    /// A row starts with its predicate, cast to a `ConstantId`.
    pub facts: Lists<FactId, ConstantId>,
    pub rules: CopyOnWrite<IdVec<RuleId, Rule>>,
    pub ontology: Option<Box<Ontology>>,
    pub unsupported: Vec<UnsupportedStatement>,
    /// The ontologies that are imported, but were not given.
    pub missing_imports: Vec<Name>,
    /// For each source, where the rule language starts in it: after its OWL document, or at the end of another format.
    pub rules_start: IdVec<FileId, u32>,
    /// How to say a predicate in a sentence.
    pub templates: HashMap<PredicateId, Vec<TemplatePiece>>,
    /// How a goal tells its variables from its constants.
    pub convention: Convention,
    /// The `?-` goal.
    pub default_goal: Option<String>,
    pub foreign: Option<Box<Foreign>>,
    /// What each statement said that [`KnowledgeBase::without`] has omitted.
    pub omitted_texts: HashMap<StatementId, String>,
}

impl KnowledgeBase {
    /// Call it after the last statement has been added.
    pub fn finish(&mut self) {
        self.constants.seal();
        self.words.drop_index();
    }

    /// A copy in which these statements say nothing, as if they were deleted. All ids and names stay as they are.
    pub fn without(&self, is_omitted: &dyn Fn(StatementId) -> bool) -> Self {
        let mut copy = self.clone();
        let mut rules = IdVec::default();
        let mut keep =
            |rule: &Rule| (!rule.statement.is_some_and(is_omitted)).then(|| rules.push(rule.clone()));
        let new_ids: IdVec<RuleId, _> = self.rules.values().iter().map(&mut keep).collect();
        copy.rules = rules.into();
        for (id, statement) in self.statements.iter() {
            if is_omitted(id) {
                copy.statements[id].content = Content::Omitted(self.kind(id));
                copy.omitted_texts.insert(id, self.text(id));
            } else if let Content::Rule(rule) = statement.content {
                copy.statements[id].content = Content::Rule(new_ids[rule].expect("its statement is kept"));
            }
        }
        if let Some(ontology) = &mut copy.ontology {
            ontology.axioms.retain(|stated| !is_omitted(stated.statement));
        }
        copy
    }

    pub fn dependency_graph(&self) -> DependencyGraph<'_> {
        DependencyGraph { rules: self.rules.values(), predicate_count: self.predicates.len() }
    }

    pub fn stated_atom(&self, statement: StatementId) -> Option<Atom> {
        let Content::Fact(fact) = self.statements[statement].content else { return None };
        let (predicate, arguments) = self.fact(fact);
        Some(Atom { predicate, terms: arguments.iter().copied().map(Term::Constant).collect() })
    }

    pub fn stated_rules(&self) -> &[Rule] {
        self.rules.values()
    }

    pub fn ontology(&self) -> Option<&Ontology> {
        self.ontology.as_deref()
    }

    /// The predicate of a class or a property, which is made if there is none.
    pub fn entity(&mut self, name: &str, arity: usize) -> PredicateId {
        let plain = self.predicate(name, arity);
        if self.arities[plain] == arity {
            plain
        } else {
            self.predicate(&format!("{name}{HIDDEN_SUFFIX}{arity}"), arity)
        }
    }

    /// The predicate of this name, which is made if there is none.
    pub fn predicate(&mut self, name: &str, arity: usize) -> PredicateId {
        let (predicate, is_new) = self.predicates.intern(name);
        if is_new {
            self.arities.push(arity);
        }
        predicate
    }

    pub fn id(&self, statement: StatementId) -> &str {
        self.statements[statement].id.map_or("", |word| &self.words[word])
    }

    pub fn weight(&self, statement: StatementId) -> Option<&str> {
        self.statements[statement].weight.map(|word| &self.words[word])
    }

    pub fn kind(&self, statement: StatementId) -> Kind {
        match self.statements[statement].content {
            Content::Rule(rule) if !self.rules[rule].body.is_empty() => Kind::Rule,
            Content::Fact(_) | Content::Rule(_) => Kind::Fact,
            Content::Axiom(kind) | Content::Omitted(kind) => kind,
        }
    }

    #[inline]
    pub fn fact(&self, fact: FactId) -> (PredicateId, &[ConstantId]) {
        (PredicateId::new(self.facts[fact][0].index()), &self.facts[fact][1..])
    }

    /// The statements that are one atom without variables.
    pub fn stated_facts(&self) -> impl Iterator<Item = (StatementId, PredicateId, &[ConstantId])> + Clone {
        self.statements.iter().filter_map(|(id, statement)| match statement.content {
            Content::Fact(fact) => {
                let (predicate, arguments) = self.fact(fact);
                Some((id, predicate, arguments))
            }
            Content::Rule(_) | Content::Axiom(_) | Content::Omitted(_) => None,
        })
    }

    pub fn rule(&self, statement: StatementId) -> Option<&Rule> {
        if let Content::Rule(rule) = self.statements[statement].content {
            Some(&self.rules[rule])
        } else {
            None
        }
    }

    pub fn rules_of(&self, statement: StatementId) -> impl Iterator<Item = &Rule> {
        let first = if let Content::Rule(rule) = self.statements[statement].content {
            rule.index()
        } else {
            self.rules.len()
        };
        self.rules.values()[first..].iter().take_while(move |rule| rule.statement == Some(statement))
    }

    pub fn foreign(&self) -> Option<&Foreign> {
        self.foreign.as_deref()
    }

    pub fn evidence(&self) -> &[Evidence] {
        self.foreign().map_or(&[], |foreign| &foreign.evidence)
    }

    pub fn language(&self, statement: StatementId) -> Language {
        self.languages[self.statements[statement].file]
    }

    /// Whether each ground instance of the statement is a random choice of its own, as in ProbLog.
    pub fn is_chosen_per_instance(&self, statement: StatementId) -> bool {
        self.language(statement) == Language::Problog
            && self.weight(statement).is_some()
            && self.rules_of(statement).any(|rule| !rule.variables.is_empty())
    }

    /// The predicate that a name stands for with this many arguments, where a format lets it have several arities.
    pub fn overload(&self, name: &str, arity: usize) -> Option<PredicateId> {
        let plain = self.predicates.find(name).filter(|&predicate| self.arities[predicate] == arity);
        plain.or_else(|| self.predicates.find(&format!("{name}{HIDDEN_SUFFIX}{arity}")))
    }

    pub(super) fn wording(&self, statement: StatementId) -> Option<&str> {
        self.foreign()?.wordings.get(&statement).map(String::as_str)
    }

    /// The file's name, and the line on which the statement starts.
    pub fn place(&self, statement: StatementId) -> (&str, usize) {
        let Statement { file, span, .. } = self.statements[statement];
        (self.sources[file].name(), self.sources[file].line_of(span.start))
    }

    /// An error that marks a whole statement.
    pub fn error(&self, statement: StatementId, message: String, hint: impl Into<String>) -> Diagnostic {
        let Statement { file, span, .. } = self.statements[statement];
        Diagnostic::error(&self.sources[file], span, message, hint)
    }
}
