//! The blame topic, which also shades the graph and the editor.

use foldhash::HashMap;

use super::context::Presenter;
use super::parts::{choices, group, label};
use crate::base::Id;
use crate::document::Shade;
use crate::render::blame::{self as words, NOTHING_TO_BLAME};
use crate::render::drawing::NodeKey;
use crate::service::{BlameEntry, BlameRequest, Standing, blame};
use crate::worker::topic_panel::{GroupKind, LabelKind, Part, Setting};

const SHADES: [(&str, Shade); 3] = [
    ("Responsibility", Shade::Responsibility),
    ("How often used", Shade::Share),
    ("Relevance", Shade::Standing),
];
const DARKEST: f64 = 4.0;

pub(super) fn present(presenter: &mut Presenter) {
    let shade = presenter.settings.shade;
    presenter.add(choices(GroupKind::Choices, SHADES, shade, Setting::Shade));
    if !presenter.require_entailed(NOTHING_TO_BLAME) {
        return;
    }
    presenter.say(match shade {
        Shade::Responsibility => words::responsibility_meaning(),
        Shade::Share => words::share_meaning(),
        Shade::Standing => words::relevance_meaning(),
    });
    let request = BlameRequest { limit: None, finishes_search: false };
    let report = blame(presenter.state, &request, &mut presenter.budget);
    presenter.say_all(words::caveat(&report));
    if report.entries.iter().any(|entry| entry.responsibility.is_none()) {
        presenter.offer_more_time();
    } else {
        presenter.offer_more(report.completeness);
    }
    presenter.say_all(words::shielding_meaning(&report));

    let mut entries = report.entries;
    entries.sort_by_cached_key(|entry| ((1.0 - degree(entry, shade)) * 1e9) as usize);
    shade_statements(presenter, &entries);
    let max_entries = 2 * presenter.max_rows();
    presenter.add_all(entries.iter().take(max_entries).map(|entry| entry_row(entry, shade)));
    if entries.len() > max_entries {
        presenter.offer_more_rows();
    }
}

/// How much a statement is blamed, from 0 to 1.
fn degree(entry: &BlameEntry, shade: Shade) -> f64 {
    match (shade, entry.standing) {
        (Shade::Responsibility, _) => entry.responsibility.unwrap_or(0.0),
        (Shade::Share, _) => entry.share().unwrap_or(0.0),
        (Shade::Standing, Standing::Traced) => 0.0,
        (Shade::Standing, Standing::Shielding) => 0.25,
        (Shade::Standing, Standing::Relevant) => 0.5,
        (Shade::Standing, Standing::Necessary) => 1.0,
    }
}

fn figure(entry: &BlameEntry, shade: Shade) -> String {
    match shade {
        Shade::Responsibility => words::responsibility(entry),
        Shade::Share => words::share(entry),
        Shade::Standing => words::relevance(entry).into(),
    }
}

fn entry_row(entry: &BlameEntry, shade: Shade) -> Part {
    let parts = [
        Part::Statement(entry.statement),
        label(LabelKind::BlameScore, figure(entry, shade)),
        Part::Sentence(words::figures(entry)),
    ];
    group(GroupKind::BlameEntry { percent: (degree(entry, shade) * 100.0) as u8 }, parts)
}

/// Shades each statement, and writes its figure on its nodes.
fn shade_statements(presenter: &mut Presenter, entries: &[BlameEntry]) {
    let shade = presenter.settings.shade;
    let state = &*presenter.state;
    let output = &mut presenter.output;
    output.panel.shades = vec![0; state.kb().statements.len()];
    for entry in entries {
        output.panel.shades[entry.statement.index()] = (degree(entry, shade) * DARKEST).ceil() as u8;
    }
    let entry_of: HashMap<_, _> = entries.iter().map(|entry| (entry.statement, entry)).collect();
    let graph = state.graph();
    for &node in presenter.drawn {
        let NodeKey::Edge(edge) = node else { continue };
        let Some(entry) = graph.edge(edge).statement.and_then(|statement| entry_of.get(&statement)) else {
            continue;
        };
        // A stated fact is drawn as its atom alone.
        let node =
            if graph.is_stated(state.program(), edge) { NodeKey::Atom(graph.edge(edge).head) } else { node };
        output.notes.extend([(node, figure(entry, shade))]);
    }
}
