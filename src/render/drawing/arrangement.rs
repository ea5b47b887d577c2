//! Chooses how to arrange a diagram in its space: the direction, the wrapping of labels, the side of the tabs, and the
//! plan of layers. It takes the largest labels, and gives up a little of their size for a plainer picture.

use super::blocks::{Blocks, Direction, Shapes, TabSide};
use super::diagram::Diagram;
use super::geometry::Size;
use super::layered::{Plan, plans};
use super::model::FONT_SIZE;
use super::wrap::Wrap;

// Each cost is what a feature has to gain in the score of the font size, where 0.1 is about a tenth more.

/// This also keeps the direction the same from one scope to the next, unless much is to be gained.
const ACROSS_COST: f32 = 0.18;
const AFTER_BRACKET_COST: f32 = 0.03;
const NARROW_COST: f32 = 0.16;
const LEFT_TAB_COST: f32 = 0.02;
const COLUMN_COST: f32 = 0.06;
/// For each link that climbs from one column to the next.
const CLIMB_COST: f32 = 0.1;
/// For a long link to every block.
const LANE_COST: f32 = 0.8;

/// Up to these sizes in pixels, growth counts for more, and for much more.
const AMPLE_FONT: f32 = 18.0;
const SMALL_FONT: f32 = 14.0;

pub(super) struct Arrangement {
    pub direction: Direction,
    pub shapes: Shapes,
    pub plan: Plan,
    /// In pixels, once the drawing is fitted to its space.
    pub font_size: f32,
}

#[derive(Clone, Copy)]
struct Style {
    direction: Direction,
    tab_side: TabSide,
    wrap: Wrap,
}

pub(super) fn arrange(diagram: &Diagram, blocks: &Blocks, space: Size) -> Arrangement {
    let urgency = urgency(diagram, blocks);
    let mut best: Option<(f32, Arrangement)> = None;
    for style in Style::all() {
        let Style { direction, tab_side, wrap } = style;
        let is_beaten = |score: f32| best.as_ref().is_some_and(|&(best_score, _)| score <= best_score);
        let hides_arrows =
            direction == Direction::Across && tab_side == TabSide::Left && blocks.has_link_to_stated_fact();
        if hides_arrows || is_beaten(font_score(largest_font_size(space), urgency) - style.cost()) {
            continue;
        }
        let shapes = blocks.shapes(diagram, wrap, tab_side);
        let space = if direction == Direction::Down { space } else { space.transposed() };
        let font_size =
            |plan: &Plan| (FONT_SIZE * plan.size.scale_to_fit(space)).min(largest_font_size(space));
        let score = |plan: &Plan| {
            let lanes = plan.lane_count() as f32 / blocks.members.len().max(1) as f32;
            let columns = (plan.column_count() - 1) as f32;
            font_score(font_size(plan), urgency)
                - style.cost()
                - LANE_COST * lanes.ln_1p()
                - COLUMN_COST * columns.sqrt()
                - CLIMB_COST * plan.widest_cut() as f32
        };
        let plans = plans(&blocks.dag, &blocks.outlines(&shapes, direction), space);
        let first_best = plans.into_iter().min_by(|first, second| score(second).total_cmp(&score(first)));
        if let Some(plan) = first_best.filter(|plan| !is_beaten(score(plan))) {
            best = Some((score(&plan), Arrangement { direction, shapes, font_size: font_size(&plan), plan }));
        }
    }
    best.expect("every style has a plan").1
}

/// A few nodes in a large space are drawn no larger than this: 22 pixels on a projector.
fn largest_font_size(space: Size) -> f32 {
    ((space.width * space.height).sqrt() / 42.0).max(17.0)
}

/// `urgency` is from 0 to 1.
fn font_score(font_size: f32, urgency: f32) -> f32 {
    0.6 * font_size.ln()
        + 0.3 * font_size.min(AMPLE_FONT).ln()
        + 2.1 * urgency * font_size.min(SMALL_FONT).ln()
}

/// How much a tangle is worth to keep labels from being small. It is not worth much if many of them do not lead to
/// the goal, since those can become dots.
fn urgency(diagram: &Diagram, blocks: &Blocks) -> f32 {
    let is_labelled_atom = |&block: &usize| diagram.items[blocks.members[block][0]].is_wrapped();
    let atoms = (0..blocks.members.len()).filter(is_labelled_atom);
    let traced = atoms.clone().filter(|&block| blocks.dag.leads_to_root[block]);
    (traced.count() as f32 / atoms.count().max(1) as f32).powi(2)
}

impl Style {
    /// The plainest first.
    fn all() -> impl Iterator<Item = Self> {
        let sides = [Direction::Down, Direction::Across]
            .map(|direction| [TabSide::Top, TabSide::Left].map(|side| (direction, side)));
        sides.into_iter().flatten().flat_map(|(direction, tab_side)| {
            [Wrap::Wide, Wrap::AfterBracket, Wrap::Narrow].map(|wrap| Self { direction, tab_side, wrap })
        })
    }

    fn cost(self) -> f32 {
        let wrap_cost = match self.wrap {
            Wrap::Wide => 0.0,
            Wrap::AfterBracket => AFTER_BRACKET_COST,
            Wrap::Narrow => NARROW_COST,
        };
        let across_cost = if self.direction == Direction::Across { ACROSS_COST } else { 0.0 };
        wrap_cost + across_cost + if self.tab_side == TabSide::Left { LEFT_TAB_COST } else { 0.0 }
    }
}
