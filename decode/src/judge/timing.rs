//! Judges the intervals, each of which is known only to within a sample period.

use lv52xx_sim::Timing;
use lv52xx_sim::replay::Interval;

use super::fault::{interval_name, list};
use super::{Activity, Fault, Faults, Sampling};
use crate::time;

/// The clocks of the microcontroller and of the analyser may differ by one part in this many.
const CLOCK_TOLERANCE: u64 = 50;

fn is_period(interval: &Interval) -> bool {
    matches!(interval.rule, Timing::ClockPeriod | Timing::I2cClockPeriod)
}

fn is_surely_short(interval: &Interval, sampling: Sampling) -> bool {
    let tolerance_ns = match interval.count {
        1 => 0,
        _ => interval.minimum_ns / CLOCK_TOLERANCE,
    };
    interval.actual_ns.saturating_add(sampling.error_ns) <= interval.minimum_ns - tolerance_ns
}

/// Adds what the capture proves to `faults`, and returns notes on what it cannot tell.
pub fn judge_timing(
    intervals: &[Interval],
    sampling: Sampling,
    activity: &Activity,
    faults: &mut Faults,
) -> Vec<String> {
    let (short, others): (Vec<Interval>, Vec<Interval>) = intervals
        .iter()
        .partition(|it| is_surely_short(it, sampling));
    let periods = short.iter().filter(|it| is_period(it));
    let too_fast = periods.max_by_key(|it| it.count);
    if let Some(&interval) = too_fast {
        faults.add_at(interval.time_ns, Fault::ClockTooFast(interval));
    }
    let mut is_on_edge = activity.data_changes_on_rise();
    let mut on_edge_ns = None;
    for &interval in &short {
        match interval.rule {
            Timing::SdenSetup | Timing::SdenHold | Timing::SdenLow => {}
            // The other intervals of a bit shrink with the clock's period.
            _ if too_fast.is_some() => continue,
            rule if rule == Timing::DataHold
                || rule == Timing::DataSetup && interval.actual_ns == 0 =>
            {
                (is_on_edge, on_edge_ns) = (true, on_edge_ns.or(Some(interval.time_ns)));
                continue;
            }
            _ => {}
        }
        faults.add_at(interval.time_ns, Fault::TooShort(interval));
    }
    if is_on_edge {
        let is_proven = on_edge_ns.is_some();
        let fault = Fault::DataOnSamplingEdge { is_proven };
        match on_edge_ns {
            Some(time_ns) => faults.add_at(time_ns, fault),
            None => faults.add(fault),
        }
    }

    let is_open = |it: &&Interval| it.count == 1 && short.iter().all(|short| short.rule != it.rule);
    let mut open: Vec<_> = others.iter().filter(is_open).collect();
    open.sort_by_key(|it| it.rule as u8);
    let mut notes = notes(&open, sampling);
    if !(sampling.is_stated || notes.is_empty() && short.is_empty()) {
        notes.push(format!(
            "The sample period is inferred from the times of the edges. If it is not {}, give \
             --sample-rate.",
            time::duration(sampling.period_ns)
        ));
    }
    notes
}

fn notes(open: &[&Interval], sampling: Sampling) -> Vec<String> {
    let period = time::duration(sampling.period_ns);
    let names = |is_meant: &dyn Fn(&Interval) -> bool| {
        let meant = open.iter().filter(|it| is_meant(it));
        let names: Vec<_> = meant.map(|it| interval_name(it.rule)).collect();
        (!names.is_empty()).then(|| list(names, "and"))
    };
    let is_hidden = |it: &Interval| sampling.error_ns >= it.minimum_ns;
    let mut notes = Vec::new();
    if let Some(names) = names(&is_hidden) {
        notes.push(format!(
            "The sample period, {period}, is too long to judge {names}. A pulse between two \
             samples would be missed."
        ));
    }
    if let Some(names) = names(&|it| !is_hidden(it) && it.actual_ns < it.minimum_ns) {
        notes.push(format!(
            "Within one sample period, {period}, of the limit, and so taken as met: {names}."
        ));
    }
    notes
}
