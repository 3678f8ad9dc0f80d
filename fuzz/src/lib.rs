//! What the fuzz targets share.

mod mutate;

pub use mutate::{cross, mutate};

/// Draws a report as the command line would, since its spans and text come from the script.
pub fn render(error: &leat::Error) {
    let handler = miette::GraphicalReportHandler::new().with_wrap_lines(false);
    handler.render_report(&mut String::new(), error).expect("every error can be drawn");
}
