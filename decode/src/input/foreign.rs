//! Files that people have at hand but that cannot be decoded: what each is, and what to export.

use super::csv::Splitter;
use crate::error::{Error, Result};
use crate::time::Decimal;

const FROM_LOGIC_1: &str = "choose Options > Export Data, and export the digital channels as CSV";
const FROM_LOGIC_2: &str = "choose File > Export Raw Data, and export the digital channels as CSV";
const FROM_DSVIEW: &str = "choose File > Export, and export the logic channels as CSV or VCD";
const FROM_SCOPE: &str = "export digital channels instead, or turn each voltage into 0 or 1, \
                          under a header such as \"Time [s],SCLK,SDATA\"";

/// So many of the first lines are searched for a maker's marks, and of the last for voltages.
const LINES_SEARCHED: usize = 32;

pub fn unknown_binary() -> Error {
    Error("this is not a .sr, VCD or CSV file: export the capture as one of those".to_owned())
}

/// Refuses the binary formats that `magic`, a file's first bytes, gives away.
pub fn refuse_binary(magic: &[u8]) -> Result<()> {
    let has = |mark: &[u8]| magic.windows(mark.len()).any(|bytes| bytes == mark);
    let message = if magic.starts_with(b"\x7F") && has(b"Data save") {
        format!("this is a Saleae Logic 1 session (.logicdata): open it there, {FROM_LOGIC_1}")
    } else if magic.starts_with(b"<SALEAE>") {
        format!(
            "this is Saleae Logic 2's binary export, not a .sr, VCD or CSV file: {FROM_LOGIC_2}"
        )
    } else {
        return Ok(());
    };
    Err(Error(message))
}

/// Tells what a zip archive is, if not sigrok's, from the names of its entries.
pub fn recognise_archive<'a>(names: impl Iterator<Item = &'a str>) -> Error {
    let names: Vec<_> = names.collect();
    Error(if names.contains(&"meta.json") {
        format!("this is a Saleae Logic 2 session (.sal): open it there, {FROM_LOGIC_2}")
    } else if names.contains(&"header") {
        format!("this is a DSView session (.dsl): open it there, {FROM_DSVIEW}")
    } else {
        "this archive is not a sigrok session: export the capture as CSV or VCD".to_owned()
    })
}

/// Tells from its first lines what a file looks like, if not like a table of levels or a VCD.
pub fn recognise_text(lines: &[String]) -> Option<Error> {
    if lines.iter().any(|line| line.starts_with("$var")) {
        return None;
    }
    let mut splitter = Splitter::new();
    let split = |line: &String| splitter.split(&line.to_lowercase()).1;
    let rows: Vec<_> = lines.iter().map(split).collect();
    let head = &rows[..rows.len().min(LINES_SEARCHED)];
    if let Some(way_out) = head.iter().find_map(|row| way_out_of_table(row)) {
        return Some(Error(format!(
            "this is an analyser's table of decoded bytes, not the levels on the wires: export \
             the raw data instead. {way_out}"
        )));
    }
    if has_voltages(&rows) {
        let (maker, way_out) = analog_maker(head);
        return Some(Error(format!(
            "this looks like {maker} CSV, whose samples are analog: {way_out}"
        )));
    }
    let has_nul = lines.iter().filter(|line| line.contains('\0')).count() > 1;
    has_nul.then(unknown_binary)
}

/// Whether a column besides the time holds fractions, while no two hold levels.
fn has_voltages(rows: &[Vec<String>]) -> bool {
    let has_numbers = |row: &&Vec<String>| row.iter().any(|cell| Decimal::parse(cell).is_some());
    let rows: Vec<_> = rows.iter().filter(has_numbers).rev().collect();
    let width = rows.first().map_or(0, |row| row.len());
    let rows = rows
        .iter()
        .filter(|row| row.len() == width)
        .take(LINES_SEARCHED);
    let column = |nth: usize| rows.clone().map(move |row| row[nth].as_str());

    let is_fraction = |cell: &&str| {
        cell.contains(['.', ',', 'e']) && Decimal::parse(cell).is_some_and(|it| !it.is_level())
    };
    let holds_fractions = |&nth: &usize| column(nth).filter(is_fraction).count() >= 3;
    // The rows are in reverse.
    let rises = |&nth: &usize| {
        let numbers = column(nth).map(|cell| Decimal::parse(cell)?.scaled(15));
        numbers
            .clone()
            .is_sorted_by(|later, earlier| later >= earlier)
            && numbers.clone().min() != numbers.max()
    };
    let holds_levels = |&nth: &usize| column(nth).all(|cell| matches!(cell, "0" | "1" | "x"));
    let time = (0..width).find(rises);
    let others = (0..width).filter(|&nth| Some(nth) != time);
    others.clone().filter(holds_levels).count() < 2 && others.filter(holds_fractions).count() > 0
}

/// Whose analog CSV begins with these rows, and the way out.
fn analog_maker(head: &[Vec<String>]) -> (&'static str, &'static str) {
    let has_row = |keys: &[&str], value: &str| {
        let fits = |row: &Vec<String>| match &row[..] {
            [first, second, ..] => keys.contains(&first.as_str()) && second.starts_with(value),
            _ => false,
        };
        head.iter().any(fits)
    };
    if has_row(&["record length"], "analog:") || has_row(&["model number"], "sds") {
        ("a Siglent oscilloscope's", FROM_SCOPE)
    } else if has_row(&["record length", "point format", "waveform type"], "") {
        ("a Tektronix oscilloscope's", FROM_SCOPE)
    } else if has_row(&["x", "", "time(s)", "channel data"], "ch") || has_row(&["ch1v"], "") {
        ("a Rigol oscilloscope's", FROM_SCOPE)
    } else if has_row(&["time [s]"], "channel ") || has_row(&["trigger [s]"], "time [s]") {
        ("Saleae Logic 2's", FROM_LOGIC_2)
    } else {
        ("an oscilloscope's", FROM_SCOPE)
    }
}

/// What to export, if this is a row that only a protocol analyser writes.
fn way_out_of_table(row: &[String]) -> Option<String> {
    let has = |title: &str| row.iter().any(|cell| cell == title);
    let is_saleae = ["packet id", "analyzer name", "parity error"]
        .into_iter()
        .any(has)
        || has("type") && has("start_time")
        || has("time [s]") && has("value");
    if is_saleae {
        Some(format!(
            "In Saleae Logic 2, {FROM_LOGIC_2}; in Logic 1, Options > Export Data"
        ))
    } else if has("id") && has("time[ns]") {
        Some(format!("In DSView, {FROM_DSVIEW}"))
    } else if row.first().is_some_and(|cell| is_annotation(cell)) {
        Some("In PulseView, save the session as .sr".to_owned())
    } else {
        let is_other = has("bus name") || has("address") && has("data");
        is_other.then(|| "That is a CSV or VCD of the digital channels".to_owned())
    }
}

/// PulseView's annotations begin with a range of samples and a decoder: `120-160 I²C: Start`.
fn is_annotation(line: &str) -> bool {
    let is_number = |text: &str| text.parse::<u64>().is_ok();
    let is_range = |word: &str| {
        word.split_once('-')
            .is_some_and(|(a, b)| is_number(a) && is_number(b))
    };
    line.split_once(' ')
        .is_some_and(|(first, rest)| is_range(first) && rest.contains(": "))
}
