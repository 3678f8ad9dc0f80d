//! The lints. Each file is named after the lint that it reports, or the family of them.

mod endless_stream;
mod needless_stage;
mod not_a_comparator;
mod peek_skipped;
mod resource_never_closed;
mod roundabout;
mod shared_state_in_parallel;
mod stream_never_consumed;
mod stream_reused;
mod subtracting_comparator;

use super::Lint;
use super::facts::Facts;

pub const ALL: [fn(&Facts, &mut Vec<Lint>); 10] = [
    resource_never_closed::check,
    stream_reused::check,
    stream_never_consumed::check,
    peek_skipped::check,
    endless_stream::check,
    shared_state_in_parallel::check,
    not_a_comparator::check,
    subtracting_comparator::check,
    roundabout::check,
    needless_stage::check,
];
