//! The termination topic: the classes that the rules are in.

use super::Student;

use crate::program::{Class, classes, termination};
use crate::worker::sheet::{Part, group, text, words};

impl Student<'_> {
    pub(super) fn rules(&mut self) {
        let all = classes(self.state.program());
        self.say("lead", format!("**{}**", termination(&all)));
        for Class { name, meaning, breach, .. } in all {
            let heading = group(
                "heading",
                [text("strong", name), text("mark", if breach.is_some() { "✗ no" } else { "✓ yes" })],
            );
            let mut parts = vec![heading, text("aside", meaning)];
            parts.extend(
                breach
                    .iter()
                    .flat_map(|(id, reason)| [Part::Line(*id), words("", format!("Here {reason}."))]),
            );
            self.add(group(if breach.is_some() { "class no" } else { "class yes" }, parts));
        }
    }
}
