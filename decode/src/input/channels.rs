//! Which of a file's channels are the bus.

use lv52xx_sim::Protocol;

use super::Format;
use crate::error::{Error, Result, fail, quoted};
use crate::options::{CHANNEL_OPTIONS, Options};

/// The usual names of SCLK, SDATA and SDEN: on I²C, in the datasheets, and on SPI.
const I2C: [&[&str]; 3] = [&["scl"], &["sda"], &[]];
const DATASHEET: [&[&str]; 3] = [&["sclk"], &["sdata"], &["sden"]];
const SPI: [&[&str]; 3] = [
    &["sck", "clk", "clock"],
    &["mosi", "copi", "data", "dat", "din", "sdi"],
    &["cs", "ncs", "csn", "ss", "nss", "ce", "en", "enable"],
];

/// Each may cost a reading of the file, so the user is asked about more than these.
const MOST_RIVALS: usize = 32;

fn words(name: &str) -> impl Iterator<Item = String> {
    let words = name.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// Lets `Channel_0` match `channel 0`, and `CS#` match `cs`.
fn plain(name: &str) -> String {
    words(name).collect()
}

pub fn is_usual(name: &str) -> bool {
    let usual = [I2C, DATASHEET, SPI].into_iter().flatten().flatten();
    usual.into_iter().any(|usual| plain(name) == *usual)
}

pub fn is_given(name: &str, options: &Options) -> bool {
    let mut given = options.channels.iter().flatten();
    given.any(|given| plain(given) == plain(name))
}

/// Tells whether a channel ever changes. That may take a reading of the whole file.
type EverChanges<'a> = &'a mut dyn FnMut(usize) -> Result<bool>;

/// The places among the file's channels of SCLK, SDATA and, on 3-wire, SDEN.
pub fn choose(
    format: &dyn Format,
    options: &Options,
    ever_changes: EverChanges<'_>,
) -> Result<Vec<usize>> {
    let names = format.channel_names();
    let count = if options.bus == Protocol::ThreeWire {
        3
    } else {
        2
    };
    if count == 2 && options.channels[2].is_some() {
        fail!("--sden is for 3-wire: {} has no enable", options.bus);
    }
    let with_list = |error| Error(format!("{error}. {}", list(names)));
    let mut chosen = Vec::new();
    for line in 0..count {
        let rivals = rivals(format, line, options, ever_changes)?;
        let channel = only_one(&rivals, names, line, options).map_err(with_list)?;
        if let Some(other) = chosen.iter().position(|&other| other == channel) {
            let [first, second] = [other, line].map(|line| CHANNEL_OPTIONS[line]);
            let name = quoted(&names[channel]);
            fail!(
                "channel {name} cannot be both --{first} and --{second}. {}",
                list(names)
            );
        }
        chosen.push(channel);
    }
    Ok(chosen)
}

/// The channels that could be a line.
fn rivals(
    format: &dyn Format,
    line: usize,
    options: &Options,
    ever_changes: EverChanges<'_>,
) -> Result<Vec<usize>> {
    let best = best_fitting(format, line, options, |_| true);
    let best = without_idle(best, format, ever_changes)?;
    // If it is idle, a name such as DATA_READY gives way even to one from another bus, such as SDA.
    let is_vague =
        |name: &str| !is_usual(name) && !words(name).last().is_some_and(|it| is_usual(&it));
    if let ([only], None) = (&best[..], &options.channels[line]) {
        let others = best_fitting(format, line, options, is_usual);
        if is_vague(format.own_name(*only)) && !others.is_empty() && !ever_changes(*only)? {
            return without_idle(others, format, ever_changes);
        }
    }
    Ok(best)
}

/// The channels whose names fit a line best. Of the names for one signal, only the first is among them.
fn best_fitting(
    format: &dyn Format,
    line: usize,
    options: &Options,
    is_eligible: fn(&str) -> bool,
) -> Vec<usize> {
    let fit = |(channel, name): (usize, &String)| {
        let own_name = Some(format.own_name(channel)).filter(|it| is_eligible(it))?;
        match options.channels[line].as_deref() {
            Some(given) => fit_to_given(name, given)
                .map(|rank| (false, rank))
                .or_else(|| Some((true, fit_to_given(own_name, given)?)))
                .or_else(|| Some((true, fit_to_given(without_range(own_name)?, given)?))),
            // A bus such as `data[7:0]` is far more often a register than the wire.
            None => Some((
                format.is_bit_of_bus(channel),
                fit_to_usual(own_name, line, options.bus)?,
            )),
        }
    };
    let fits: Vec<_> = format.channel_names().iter().enumerate().map(fit).collect();
    let best = fits.iter().flatten().min();
    let mut found = Vec::new();
    for channel in (0..fits.len()).filter(|&nth| best.is_some() && fits[nth].as_ref() == best) {
        if found.len() <= MOST_RIVALS && !found.iter().any(|&it| format.are_one_signal(it, channel))
        {
            found.push(channel);
        }
    }
    found
}

/// A channel that never changes is no rival. If none changes, the line is stuck whichever it is.
fn without_idle(
    rivals: Vec<usize>,
    format: &dyn Format,
    ever_changes: EverChanges<'_>,
) -> Result<Vec<usize>> {
    if !(2..=MOST_RIVALS).contains(&rivals.len()) {
        return Ok(rivals);
    }
    let mut active = Vec::new();
    for &channel in &rivals {
        if active.len() < 2 && ever_changes(channel)? {
            active.push(channel);
        }
    }
    if active.is_empty() {
        active.extend(
            rivals
                .into_iter()
                .min_by_key(|&it| !is_usual(format.own_name(it))),
        );
    }
    Ok(active)
}

fn only_one(rivals: &[usize], names: &[String], line: usize, options: &Options) -> Result<usize> {
    let option = CHANNEL_OPTIONS[line];
    let role = option.to_uppercase();
    let given = options.channels[line].as_deref();
    match (rivals.first().copied(), rivals.get(1).copied(), given) {
        (Some(only), None, _) => Ok(only),
        (Some(one), Some(other), _) if names[one] == names[other] => {
            fail!(
                "two channels are called {}: rename one",
                quoted(&names[one])
            )
        }
        (Some(one), Some(other), _) => {
            let [one, other] = [one, other].map(|nth| quoted(&names[nth]));
            fail!("both {one} and {other} could be {role}: choose with --{option}")
        }
        (None, _, Some(given)) => fail!("--{option}: there is no channel {}", quoted(given)),
        (None, _, None) if options.bus == Protocol::ThreeWire && names.len() == 2 => {
            fail!(
                "no channel has a usual name for {role}, and 3-wire needs three: capture SDEN \
                 too, or give --bus 2-wire or --bus i2c"
            )
        }
        (None, _, None) if options.bus == Protocol::ThreeWire => {
            fail!("no channel has a usual name for {role}: give --sclk, --sdata and --sden")
        }
        (None, _, None) => fail!("no channel has a usual name for {role}: give --sclk and --sdata"),
    }
}

/// A vector of one bit, such as `probe0[0:0]`, is also known by its stem.
fn without_range(name: &str) -> Option<&str> {
    name.strip_suffix("[0:0]")
}

/// Lower is better.
fn fit_to_given(name: &str, given: &str) -> Option<usize> {
    let (plain_name, plain_given) = (plain(name), plain(given));
    let number = plain_name.trim_start_matches(char::is_alphabetic);
    let is_alike = |text: &str| !text.is_empty() && text == plain_given;
    let fits = [name == given, is_alike(&plain_name), is_alike(number)];
    fits.iter().position(|&fits| fits)
}

/// Lower is better. Names of one rank are equally likely, so the user must choose between them.
fn fit_to_usual(name: &str, line: usize, bus: Protocol) -> Option<usize> {
    let ranks = match bus {
        Protocol::I2c => [(I2C, 0), (DATASHEET, 1), (SPI, 1)],
        // Any SPI's clock may be called SCLK, but SDATA and SDEN are these chips' own names.
        _ => [(DATASHEET, 0), (SPI, usize::from(line != 0)), (I2C, 2)],
    };
    let mut words = words(name).collect::<Vec<_>>();
    words.push(plain(name));
    let is_among = |usual: &[&str]| words.iter().any(|word| usual.contains(&word.as_str()));
    let fitting = ranks.into_iter().find(|(family, _)| is_among(family[line]));
    fitting.map(|(_, rank)| rank)
}

fn list(names: &[String]) -> String {
    const MOST: usize = 64;
    let shown: Vec<_> = names.iter().take(MOST).map(|name| quoted(name)).collect();
    match names.len() {
        0 => "The file has no logic channels".to_owned(),
        1..=MOST => format!("The channels are {}", shown.join(", ")),
        count => format!(
            "The channels are {} and {} more",
            shown.join(", "),
            count - MOST
        ),
    }
}
