//! Puts simulated light into words, knowing only what an eye would see of it.
//!
//! It sees the mean light of each tenth of a second, misses changes of less than a third, and
//! counts in whole seconds.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use lv52xx_sim::Change;

const GLANCE_NS: u64 = 100_000_000;
const GLANCES_A_SECOND: f64 = 10.0;
/// The least ratio of two brightnesses that it tells apart.
const CONTRAST: f64 = 4.0 / 3.0;
/// Of the brightest light of a step, the share that looks dark beside it.
const DARK: f64 = 0.1;
/// Of the same, the change in one glance from which a fade is a snap.
const SUDDEN: f64 = 0.1;
/// Of the same, the share that can change its place unnoticed.
const FAINT: f64 = 0.01;
/// A fade or a movement lasts at least this many glances, and pauses for fewer.
const A_WHILE: usize = 4;

const COLUMNS: usize = 17;
const ROWS: usize = 7;

/// What the light did, in order.
pub struct Sight(Vec<Event>);

struct Event {
    words: &'static str,
    /// For a fade or a movement.
    seconds: Option<f64>,
}

/// The mean current of each output.
type Glance = Vec<f64>;

/// From one glance to the next.
#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Snap { up: bool },
    Fade { up: bool },
    Move,
}

impl Sight {
    /// The light in a history that begins with a dark chip.
    pub fn of(history: &[Change]) -> Self {
        let glances = glances(history);
        let totals = Vec::from_iter(glances.iter().map(|glance| glance.iter().sum::<f64>()));
        let peak = totals.iter().copied().fold(0.0, f64::max);
        let film = Film {
            glances,
            totals,
            peak,
        };
        let events = film.runs().into_iter().filter_map(|run| film.name(run));
        let mut events = Vec::from_iter(events);
        // Flicker just after a snap looks like that snap again.
        events.dedup_by(|next, last| next.words == last.words && next.seconds.is_none());
        Self(count_blinks(events))
    }

    /// The same sight, to someone who knows that the chip takes `factor` times as long.
    pub fn allowing_for(mut self, factor: f64) -> Self {
        for event in &mut self.0 {
            event.seconds = event.seconds.map(|seconds| seconds / factor);
        }
        self
    }

    /// Whether `words` describe it. They may leave out how long something takes.
    pub fn is(&self, words: &str) -> bool {
        let parts = Vec::from_iter(words.split(", "));
        let fits =
            |(event, part): (&Event, &&str)| *part == event.words || *part == event.to_string();
        parts.len() == self.0.len() && self.0.iter().zip(&parts).all(fits)
    }
}

impl Display for Sight {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(Event::to_string)).join(", "))
    }
}

impl Display for Event {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.seconds {
            Some(seconds) => write!(f, "{} for {seconds:.0} s", self.words),
            None => f.write_str(self.words),
        }
    }
}

/// From two glances before the first change to two after the last.
fn glances(history: &[Change]) -> Vec<Glance> {
    let outputs = history.iter().map(|change| change.index + 1).max();
    let mut light = vec![0.0; outputs.unwrap_or(0)];
    let mut glances = vec![light.clone(); 2];
    let mut end = history.first().map_or(0, |change| change.time_ns);
    let mut changes = history.iter().peekable();
    while changes.peek().is_some() {
        end += GLANCE_NS;
        let mut glance = light.clone();
        while let Some(change) = changes.next_if(|change| change.time_ns < end) {
            let share = (end - change.time_ns) as f64 / GLANCE_NS as f64;
            glance[change.index] += share * (change.to.average_ua - change.from.average_ua);
            light[change.index] = change.to.average_ua;
        }
        glances.push(glance);
    }
    glances.extend([light.clone(), light]);
    glances
}

struct Film {
    glances: Vec<Glance>,
    totals: Vec<f64>,
    peak: f64,
}

impl Film {
    fn trend_after(&self, at: usize) -> Option<Trend> {
        let rise = self.totals[at + 1] - self.totals[at];
        let up = rise > 0.0;
        let moved = difference(&self.glances[at], &self.glances[at + 1]) - rise.abs();
        if moved > FAINT * self.peak {
            Some(Trend::Move)
        } else if rise.abs() > SUDDEN * self.peak {
            Some(Trend::Snap { up })
        } else {
            (rise.abs() > self.peak / 1_000.0).then_some(Trend::Fade { up })
        }
    }

    fn looks_alike(&self, one: &[f64], other: &[f64]) -> bool {
        difference(one, other) <= FAINT * self.peak
    }

    /// Each trend, from the glance before it to the glance after it.
    fn runs(&self) -> Vec<(Trend, Range<usize>)> {
        let mut runs: Vec<(Trend, Range<usize>)> = Vec::new();
        for at in 0..self.glances.len() - 1 {
            match (self.trend_after(at), runs.last_mut()) {
                (Some(trend), Some((last, run))) if trend == *last && at < run.end + A_WHILE => {
                    run.end = at + 1;
                }
                (Some(trend), _) => runs.push((trend, at..at + 1)),
                (None, _) => {}
            }
        }
        runs
    }

    fn name(&self, (trend, run): (Trend, Range<usize>)) -> Option<Event> {
        let (before, after) = (self.totals[run.start], self.totals[run.end]);
        let (darker, brighter) = (before.min(after), before.max(after));
        let (is_dark, is_long) = (darker <= DARK * self.peak, run.len() >= A_WHILE);
        let words = match trend {
            Trend::Move if is_long => "moves",
            Trend::Move => self.name_jump(&run),
            _ if brighter < CONTRAST * darker => return None,
            Trend::Snap { up: true } if is_border(&self.glances[run.end]) => "shows a border",
            Trend::Snap { up: true } if is_dark => "snaps on",
            Trend::Snap { up: false } if is_dark => "snaps off",
            Trend::Snap { .. } => self.name_lasting_snap(&run)?,
            // The edge of a snap that fell between two glances.
            Trend::Fade { .. } if !is_long => return None,
            Trend::Fade { up: true } => "fades up",
            Trend::Fade { up: false } if is_dark => "fades out",
            Trend::Fade { up: false } => "fades down",
        };
        let lasts = is_long && !matches!(trend, Trend::Snap { .. });
        let seconds = lasts.then_some(run.len() as f64 / GLANCES_A_SECOND);
        Some(Event { words, seconds })
    }

    /// Compares a few glances on either side, so that flicker does not count.
    fn name_lasting_snap(&self, run: &Range<usize>) -> Option<&'static str> {
        let is_lit = |total: &&f64| **total > DARK * self.peak;
        let before = self.totals[..=run.start].iter().rev().take_while(is_lit);
        let after = self.totals[run.end..].iter().take_while(is_lit);
        match median(after.take(2 * A_WHILE)) / median(before.take(2 * A_WHILE)) {
            ratio if ratio >= CONTRAST => Some("snaps brighter"),
            ratio if ratio <= 1.0 / CONTRAST => Some("snaps dimmer"),
            _ => None,
        }
    }

    fn name_jump(&self, run: &Range<usize>) -> &'static str {
        // Two glances are dark, and the light comes on in the third.
        let first_picture = &self.glances[3];
        let (before, after) = (&self.glances[run.start], &self.glances[run.end]);
        let rows =
            |glance: &[f64]| Vec::from_iter(glance.chunks(COLUMNS).map(|row| row.iter().sum()));
        if self.looks_alike(after, first_picture) {
            "jumps back"
        } else if self.looks_alike(&rows(before), &rows(after)) {
            "jumps sideways"
        } else {
            "jumps up or down"
        }
    }
}

fn difference(one: &[f64], other: &[f64]) -> f64 {
    one.iter()
        .zip(other)
        .map(|(one, other)| (one - other).abs())
        .sum()
}

fn median<'a>(values: impl Iterator<Item = &'a f64>) -> f64 {
    let mut values = Vec::from_iter(values.copied());
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn is_border(glance: &[f64]) -> bool {
    let is_edge =
        |at| [0, COLUMNS - 1].contains(&(at % COLUMNS)) || [0, ROWS - 1].contains(&(at / COLUMNS));
    let dots = glance.get(..COLUMNS * ROWS);
    dots.is_some_and(|dots| {
        dots.iter()
            .enumerate()
            .all(|(at, &light)| (light > 0.0) == is_edge(at))
    })
}

/// Has one word for light that only goes on and off.
fn count_blinks(events: Vec<Event>) -> Vec<Event> {
    let is_blink = |pair: &[Event]| pair.iter().map(|it| it.words).eq(["snaps on", "snaps off"]);
    let words = match events.len() / 2 {
        _ if !events.chunks(2).all(is_blink) => return events,
        0 => "stays dark",
        1 => "blinks once",
        2 => "blinks twice",
        _ => "keeps blinking",
    };
    let seconds = None;
    vec![Event { words, seconds }]
}
