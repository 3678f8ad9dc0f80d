//! `count()` on a SIZED stream is answered from the source's size, and no stage runs.
//!
//! A script can see this, as a `peek` that stays silent. Java does the same, so it is part of the language.

use super::{Pass, Rule};
use crate::pipeline::{Flags, Goal, Place, Plan, Source};
use crate::value::{Ctx, Result};

static RULE: Rule = Rule { name: "count-from-size", reason: "the stream is SIZED, so no stage needs to run" };

pub fn count_from_size(cx: &mut Ctx, plan: &mut Plan, pass: &mut Pass, terminal: Place) -> Result<Option<u64>> {
    if pass.goal != Some(Goal::Count) || !plan.flags().has(Flags::SIZED) {
        return Ok(None);
    }
    let size = if let Source::Feed(feed) = &mut plan.source { feed.count(cx)? } else { plan.source.size(cx)? };
    let size = size.map(|size| plan.size_from(size));
    if size.is_some() {
        plan.stages.clear();
        pass.fire(&RULE, terminal);
    }
    Ok(size)
}
