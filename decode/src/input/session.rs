//! PulseView's .sr: a zip archive of `metadata` and numbered entries of raw samples.

use std::collections::{BTreeMap, HashMap};
use std::fs::File;
use std::io::{BufReader, Read};

use zip::ZipArchive;

use super::{Changes, Format, LARGEST_ENTRY, LONGEST_HEADER, foreign};
use crate::error::{Error, Result, fail, quoted};
use crate::options::Options;
use crate::screen::Watched;
use crate::time;

const LARGEST_SAMPLE: usize = 128;
const SAMPLES_AT_ONCE: usize = 1 << 15;

type Archive<'a> = ZipArchive<BufReader<Watched<'a, File>>>;

pub struct Session<'a> {
    archive: Archive<'a>,
    /// The places in the archive of the entries of samples, in order of time.
    entries: Vec<usize>,
    names: Vec<String>,
    /// For each name, its bit in a sample.
    bits: Vec<usize>,
    sample_bytes: usize,
    rate_hz: u64,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error(format!("the archive is damaged or incomplete ({cause})"))
}

impl<'a> Session<'a> {
    pub fn open(file: Watched<'a, File>, options: &Options) -> Result<Self> {
        let mut archive = ZipArchive::new(BufReader::new(file)).map_err(damaged)?;
        let metadata = read_metadata(&mut archive)?;
        let Some(stem) = metadata.get("capturefile") else {
            fail!("the metadata names no logic data: only logic channels can be decoded");
        };
        let rate_hz = match (options.sample_rate_hz, metadata.get("samplerate")) {
            (Some(hz), _) => Some(hz),
            (None, stated) => stated.and_then(|text| time::parse_rate(text)),
        };
        let Some(rate_hz) = rate_hz else {
            fail!("the metadata has no usable samplerate: give it with --sample-rate");
        };
        let unit_size = metadata.get("unitsize").and_then(|text| text.parse().ok());
        let Some(sample_bytes @ 1..=LARGEST_SAMPLE) = unit_size else {
            fail!("the metadata has no unitsize from 1 to {LARGEST_SAMPLE}");
        };
        let probe = |(key, name): (&String, &String)| {
            let number: usize = key.strip_prefix("probe")?.parse().ok()?;
            Some((number.checked_sub(1)?, unescape(name)))
        };
        let probes: BTreeMap<_, _> = metadata.iter().filter_map(probe).collect();
        let (bits, names) = probes.into_iter().unzip();
        Ok(Self {
            entries: find_entries(&mut archive, stem)?,
            archive,
            names,
            bits,
            sample_bytes,
            rate_hz,
        })
    }
}

/// The keys of the first device, in lower case, and their values.
fn read_metadata(archive: &mut Archive<'_>) -> Result<HashMap<String, String>> {
    let Some(index) = archive.index_for_name("metadata") else {
        return Err(foreign::recognise_archive(archive.file_names()));
    };
    let entry = archive.by_index(index).map_err(damaged)?;
    let mut bytes = Vec::new();
    let mut limited = entry.take(LONGEST_HEADER as u64 + 1);
    limited.read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.len() > LONGEST_HEADER {
        let limit = LONGEST_HEADER >> 20;
        fail!("the metadata is longer than {limit} MiB, which is the limit");
    }
    let (text, ..) = encoding_rs::UTF_8.decode(&bytes);
    let mut metadata = HashMap::new();
    let mut devices = 0;
    for line in text.lines().map(str::trim) {
        devices += usize::from(line.to_lowercase().starts_with("[device"));
        if let Some((key, value)) = line.split_once('=') {
            metadata.insert(key.trim().to_lowercase(), value.trim().to_owned());
        }
    }
    if devices > 1 {
        fail!("the session holds {devices} devices: save or export the one with the bus alone");
    }
    Ok(metadata)
}

/// Undoes the escapes of GLib's key files. Old sessions have none, so any other backslash stays.
fn unescape(value: &str) -> String {
    let escapes = [("\\s", " "), ("\\t", "\t"), ("\\n", "\n"), ("\\r", "\r")];
    let plain = |piece: &str| {
        let replace = |text: String, &(escape, meant): &(&str, &str)| text.replace(escape, meant);
        escapes.iter().fold(piece.to_owned(), replace)
    };
    let pieces: Vec<_> = value.split("\\\\").map(plain).collect();
    pieces.join("\\")
}

/// Old sessions have one entry called `stem`, and newer ones `stem-1`, `stem-2` and so on.
fn find_entries(archive: &mut Archive<'_>, stem: &str) -> Result<Vec<usize>> {
    let mut numbered: Vec<(usize, usize)> = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let number = match entry.name().strip_prefix(stem) {
            Some("") => Some(1),
            suffix => suffix.and_then(|suffix| suffix.strip_prefix('-')?.parse().ok()),
        };
        if number.is_some() && entry.size() > LARGEST_ENTRY {
            let (name, limit) = (quoted(entry.name()), LARGEST_ENTRY >> 30);
            fail!("the entry {name} is larger than {limit} GiB, which is the limit");
        }
        numbered.extend(number.map(|number| (number, index)));
    }
    numbered.sort_unstable();
    let is_in_place = |nth: usize| numbered.get(nth).is_some_and(|entry| entry.0 == nth + 1);
    if let Some(nth) = (0..numbered.len().max(1)).find(|&nth| !is_in_place(nth)) {
        let name = quoted(&format!("{stem}-{}", nth + 1));
        return Err(damaged(format_args!("the entry {name} is missing")));
    }
    Ok(numbered.into_iter().map(|(_, index)| index).collect())
}

/// How many samples of `size` bytes, from the first on, are the same. Most of a capture is runs.
fn run_length(samples: &[u8], size: usize) -> usize {
    const BLOCK: usize = 16;
    let later = &samples[size..];
    let blocks = samples.chunks_exact(BLOCK).zip(later.chunks_exact(BLOCK));
    let skipped = BLOCK * blocks.take_while(|(one, other)| one == other).count();
    let bytes = samples[skipped..].iter().zip(&later[skipped..]);
    1 + (skipped + bytes.take_while(|(one, other)| one == other).count()) / size
}

impl Format for Session<'_> {
    fn channel_names(&self) -> &[String] {
        &self.names
    }

    fn rate_hz(&self) -> Option<u64> {
        Some(self.rate_hz)
    }

    fn read(&mut self, chosen: &[usize], changes: &mut Changes<'_>) -> Result<u64> {
        let size = self.sample_bytes;
        let mut masks = [(0, 0); 3];
        for (mask, &channel) in masks.iter_mut().zip(chosen) {
            let bit = self.bits[channel];
            if bit / 8 >= size {
                let name = quoted(&self.names[channel]);
                fail!("channel {name} is outside the samples, whose unitsize is {size}");
            }
            *mask = (bit / 8, 1_u8 << (bit % 8));
        }
        let period_ps = time::period_ps(self.rate_hz);
        let time_ps = |index| time::sample_time_ps(index, period_ps);
        let (mut count, mut latest) = (0, None);
        // A sample may straddle two entries, so the rest of one waits here for the next.
        let mut buffer = Vec::new();
        for &index in &self.entries {
            let mut entry = self.archive.by_index(index).map_err(damaged)?;
            let mut left = entry.size();
            loop {
                let mut piece = entry.by_ref().take((size * SAMPLES_AT_ONCE) as u64);
                let length = piece.read_to_end(&mut buffer).map_err(damaged)? as u64;
                if length > left || (length == 0 && left > 0) {
                    return Err(damaged("an entry is not of the size that it states"));
                } else if length == 0 {
                    break;
                }
                left -= length;
                let whole = buffer.len() / size * size;
                let mut samples = &buffer[..whole];
                while !samples.is_empty() {
                    let levels = masks.map(|(byte, mask)| samples[byte] & mask != 0);
                    if latest.replace(levels) != Some(levels) {
                        changes.push(time_ps(count), levels)?;
                    }
                    let run = run_length(samples, size);
                    count += run as i64;
                    samples = &samples[run * size..];
                }
                buffer.drain(..whole);
            }
        }
        if !buffer.is_empty() {
            return Err(damaged("it ends within a sample"));
        }
        if let Some(levels) = latest {
            changes.push(time_ps(count - 1), levels)?;
        }
        Ok(1)
    }
}
