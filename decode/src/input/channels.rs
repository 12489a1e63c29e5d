//! Which of a file's channels are the bus.

use lv52xx_sim::Protocol;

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

/// The places among `names` of SCLK, SDATA and, on 3-wire, SDEN.
pub fn choose(names: &[String], options: &Options) -> Result<Vec<usize>> {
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
        let channel = find(names, line, options).map_err(with_list)?;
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

fn find(names: &[String], line: usize, options: &Options) -> Result<usize> {
    let option = CHANNEL_OPTIONS[line];
    let role = option.to_uppercase();
    let given = options.channels[line].as_deref();
    let fits = |name: &String| match given {
        Some(given) => fit_to_given(name, given),
        None => fit_to_usual(name, line, options.bus),
    };
    let fits: Vec<_> = names.iter().map(fits).collect();
    let best = fits.iter().flatten().min();
    let mut found = (0..names.len()).filter(|&nth| best.is_some() && fits[nth].as_ref() == best);
    match (found.next(), found.next(), given) {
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
        (None, _, None) if options.bus == Protocol::ThreeWire => {
            fail!("no channel has a usual name for {role}: give --sclk, --sdata and --sden")
        }
        (None, _, None) => fail!("no channel has a usual name for {role}: give --sclk and --sdata"),
    }
}

/// Lower is better.
fn fit_to_given(name: &str, given: &str) -> Option<usize> {
    let (plain_name, plain_given) = (plain(name), plain(given));
    let number = plain_name.trim_start_matches(char::is_alphabetic);
    let is_alike = |text: &str| !text.is_empty() && text == plain_given;
    let fits = [name == given, is_alike(&plain_name), is_alike(number)];
    fits.iter().position(|&fits| fits)
}

/// Lower is better: the bus's own names first, and a whole name before a word of one.
fn fit_to_usual(name: &str, line: usize, bus: Protocol) -> Option<usize> {
    let families = match bus {
        Protocol::I2c => [I2C, DATASHEET, SPI],
        _ => [DATASHEET, SPI, I2C],
    };
    let is_among = |usual: &[&str]| {
        let is_usual = |word: String| usual.contains(&word.as_str());
        [is_usual(plain(name)), words(name).any(is_usual)]
    };
    let mut fits = families
        .into_iter()
        .flat_map(|family| is_among(family[line]));
    fits.position(|fits| fits)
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
