//! The number of explanations in words and in JSON.

use std::io::{self, Write};

use super::explain::count_summary;
use super::hints::write_hints;
use super::prose::Sentence;
use super::summary::Extent;
use super::verdict::start_json;
use crate::base::grouped;
use crate::service::{CountReport, Verdict};

pub(crate) fn summary(report: &CountReport) -> Sentence {
    count_summary(&grouped(&report.count), Extent::Count, report.completeness).sentence()
}

pub(crate) fn write_json(verdict: &Verdict, report: &CountReport, out: &mut dyn Write) -> io::Result<()> {
    let mut json = start_json(verdict, out)?;
    json.member("count", report.count.to_string())?;
    json.member("method", report.method)?;
    write_hints(&mut json, &verdict.hints)?;
    json.end_with(report.completeness)
}
