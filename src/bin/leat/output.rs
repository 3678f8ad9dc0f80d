//! `--output`: a script's value as a table, as CSV or as JSON.

use std::io::{self, IsTerminal};

use clap::ValueEnum;
use leat::internal::inspect::print_table;
use leat::internal::library::{Format, print_data};
use leat::internal::value::{Ctx, Result, Value};

use crate::inspect::result_look;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Output {
    Table,
    Csv,
    Json,
    Jsonl,
}

impl Output {
    pub fn print(self, cx: &mut Ctx, value: &Value) -> Result<()> {
        let format = match self {
            Output::Table => return print_table(cx, value, result_look()),
            Output::Csv => Format::Csv,
            Output::Json => Format::Json,
            Output::Jsonl => Format::JsonLines,
        };
        print_data(cx, value, format, io::stdout().is_terminal())
    }
}
